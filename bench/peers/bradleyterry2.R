# Fits a file of left,right,winner votes with BradleyTerry2, ties as half a win each, and prints item,score with mean zero.
suppressMessages(library(BradleyTerry2))
votes <- read.csv(commandArgs(trailingOnly = TRUE)[1])
items <- sort(unique(c(votes$left, votes$right)))
share <- c(left = 1, right = 0, tie = 0.5)[votes$winner]
pairs <- aggregate(cbind(won = share, lost = 1 - share), list(a = factor(votes$left, items), b = factor(votes$right, items)), sum)
fit <- suppressWarnings(BTm(cbind(won, lost), a, b, data = pairs))
scores <- BTabilities(fit)[, "ability"]
write.table(data.frame(items, scores - mean(scores)), sep = "\t", quote = FALSE, row.names = FALSE, col.names = FALSE)
