# The measured form of the paper's Figure 3: the comparisons that exact recovery needs, against the gap and against n.
name: sample-complexity
seed: 1
search: {over: L, from: 1, to: 100000, target: 0.9, precision: 0.1}
grid:
  - {n: 100, p: 0.3, k: 5, delta: {from: 0.05, to: 0.8, count: 5, scale: log}, adversary: two-cliques}
  - {n: [50, 200, 400], p: 0.3, k: 5, delta: 0.2, adversary: two-cliques}
estimators: [mle-er, mle, weighted-mle]
