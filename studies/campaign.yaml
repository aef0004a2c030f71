# A wide campaign of 2,849 searches: seven adversaries and seven estimators, along the gap, kappa, p and n. The benchmarks use it too.
name: campaign
seed: 1
search: {over: L, from: 1, to: 1000000, target: 0.9, precision: 0.15}
estimators: [mle-er, mle, weighted-mle, rank-centrality, weighted-rank-centrality, regularized-mle, borda]
grid:
  # Along the gap.
  - n: 200
    p: {log-factor: 4}
    k: 10
    delta: [0.025, 0.05, 0.1, 0.2, 0.4]
    adversary: &all [none, two-cliques, clusters, non-uniform, hubs, band, bipartite, spectral]

  # Along kappa, also at the least p, where the weights are furthest from 1.
  - n: 200
    p: {log-factor: [2, 4]}
    k: 10
    delta: 0.2
    adversary: *all
    scores:
      - {kind: linear, kappa: [3, 10, 30, 100, 300, 1000]}
      - {kind: three-level, kappa: [10, 1000]}

  # Along p, from twice the threshold of connectivity.
  - n: 200
    p: {log-factor: [2, 3, 4, 6, 8, 12, 16]}
    k: 10
    delta: 0.2
    adversary: *all

  # Along n, with no adversary and with a sparse one.
  - n: [100, 150, 200, 300, 500, 700, 1000, 1500, 2000, 3000]
    p: {log-factor: [2, 4, 8]}
    k: 10
    delta: [0.1, 0.2, 0.4]
    adversary: [none, {kind: band, width: 30}]

  # Dense enough for Borda to succeed with no adversary, so that there is something to harm.
  - n: 200
    p: 0.5
    k: 10
    delta: 0.4
    adversary: *all
    scores: [linear, three-level]
