# Sampling in clusters, as in the paper's appendix, where the plain MLE is proved to need no reweighting.
name: clusters
seed: 1
trials: {min: 100, max: 400, half-width: 0.05}
grid:
  n: 120
  p: [0.1, 0.2]
  L: [4, 8, 16, 32, 64]
  delta: {from: 0.2, to: 0.8, step: 0.15}
  k: 6
  adversary:
    - {kind: clusters, count: 4, within: 0.9}
    - {kind: clusters, sizes: [3, 2, 1], within: [0.5, 0.7, 1]}
estimators: [mle-er, mle, weighted-mle]
