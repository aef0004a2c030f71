# Every adversary against every estimator: whom do the added comparisons harm?
name: adversaries
seed: 1
trials: 200
grid:
  n: 100
  p: 0.15
  L: {from: 4, to: 256, count: 7, scale: log}
  delta: 0.4
  k: 5
  adversary: [none, two-cliques, clusters, non-uniform, hubs, band, bipartite, spectral]
estimators: [mle-er, mle, weighted-mle, rank-centrality, weighted-rank-centrality, regularized-mle, borda]
