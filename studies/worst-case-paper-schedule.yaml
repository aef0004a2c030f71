# The weighted MLE's worst case again, with the paper's own step and number of rounds in place of the quicker default.
name: worst-case-paper-schedule
seed: 7
search: {over: L, from: 1, to: 1000000, target: 0.9, precision: 0.1}
reweight: {schedule: paper}
estimators: weighted-mle
grid: {n: 200, p: 0.06, k: 10, delta: 0.3, scores: "three-level:kappa=1000", adversary: [none, "join:last=10:with-first=161"]}
