# Does reweighting pay? Paired differences at small L and large kappa, where the paper's condition on L is at stake.
name: reweighting
seed: 2
trials: 200
estimators: [mle, weighted-mle]
grid:
  n: 200
  p: 0.1
  k: 10
  L: [1, 2, 8, 32, 128]
  delta: 0.4
  adversary: [two-cliques, clusters, non-uniform, hubs, band, bipartite, spectral]
  scores: [two-level, {kind: linear, kappa: [30, 1000]}]
