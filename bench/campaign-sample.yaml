# A cell or a few from each grid of studies/campaign.yaml, with all that share their graphs.
search: {over: L, from: 1, to: 1000000, target: 0.9, precision: 0.15}
estimators: [mle-er, mle, weighted-mle, rank-centrality, weighted-rank-centrality, regularized-mle, borda]
grid:
  - {n: 200, p: {log-factor: 4}, k: 10, delta: [0.025, 0.05, 0.1, 0.2, 0.4], adversary: hubs}
  - {n: 200, p: {log-factor: 2}, k: 10, delta: 0.2, adversary: two-cliques, scores: [{kind: linear, kappa: [3, 10, 30, 100]}, {kind: three-level, kappa: 10}]}
  - {n: 200, p: {log-factor: 8}, k: 10, delta: 0.2, adversary: non-uniform}
  - {n: 700, p: {log-factor: 4}, k: 10, delta: [0.1, 0.2, 0.4], adversary: [none, {kind: band, width: 30}]}
