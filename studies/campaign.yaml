# A wide campaign: thresholds for every adversary and estimator, along the gap, kappa, p and n.
name: campaign
seed: 1
search: {over: L, from: 1, to: 1000000, target: 0.9, precision: 0.15}
estimators: [mle-er, mle, weighted-mle, rank-centrality, weighted-rank-centrality, regularized-mle, borda]
grid:
  # Every adversary and estimator, along the gap
  - n: 200
    p: 0.1
    k: 10
    delta: [0.05, 0.1, 0.2, 0.4, 0.8]
    adversary: &all [none, two-cliques, clusters, non-uniform, hubs, band, bipartite, spectral]

  # and along kappa.
  - {n: 200, p: 0.1, k: 10, delta: 0.2, adversary: *all, scores: {kind: linear, kappa: [3, 30, 300]}}

  # Along p, from just above the threshold of connectivity.
  - n: 200
    p: {log-factor: [2, 4, 8, 16]}
    k: 10
    delta: 0.2
    adversary: [none, two-cliques, spectral]
    estimators: &main [mle-er, mle, weighted-mle]

  # Along n, with no adversary and with a sparse one.
  - n: [100, 300, 600, 1000, 1700, 3000]
    p: {log-factor: 4}
    k: 10
    delta: 0.2
    adversary: [none, {kind: band, width: 30}]
    estimators: *main
