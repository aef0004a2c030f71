# Figure 2 of the paper: accuracy against the score gap, under the two-cliques adversary.
name: paper-figure2
seed: 1
trials: 50
grid:
  n: 200
  p: 0.25
  L: 10
  delta: {from: 0.02, to: 0.62, step: 0.02}
  k: 10
  adversary: two-cliques
estimators: [mle-er, mle, weighted-mle]
