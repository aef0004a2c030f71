# The study that submit.yaml submits. Replace it with your own.
name: first-campaign
seed: 1
search: {over: L, from: 1, to: 100000, target: 0.9, precision: 0.05}
grid:
  n: [200, 400, 800]
  p: {log-factor: 4}
  delta: [0.1, 0.2, 0.4]
  k: 10
  adversary: [none, two-cliques]
