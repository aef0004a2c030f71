# Does reweighting pay? The paired differences behind docs/findings.md, down to L = 1 and up to kappa = 1000.
name: reweighting
seed: 2
trials: 300
estimators: [mle, weighted-mle]
grid:
  n: 200
  p: {log-factor: [2, 4]}
  k: 10
  L: [1, 2, 8, 32, 128]
  delta: 0.4
  adversary: [two-cliques, clusters, non-uniform, hubs, band, bipartite, spectral]
  scores: [two-level, {kind: linear, kappa: [30, 1000]}]
