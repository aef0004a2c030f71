# A study for topk. Check it with `topk plan`, and run it with `topk run`.
# Run it again after adding trials, values or estimators, and only the new work is done.
# An editor can complete and check it with the JSON Schema that `topk schema` prints.

# name: my-study          # names the study in the store, and its folder in results/; by default this file's name
seed: 1                   # every result follows from the seed and its cell's values
revision: 3               # of the numerics: with it, every later topk gives this study the same numbers
trials: 100               # per cell; or {min: 50, max: 5000, half-width: 0.02} to stop once precise enough

grid:                     # every combination of these; a list of grids is their union
  n: 100                  # items. Each key takes a value, a list, {from, to, step} or {from, to, count, scale: log}
  p: 0.2                  # the chance that a pair is compared; {log-factor: 2} means 2·ln(n)/n
  L: 10                   # comparisons of each such pair
  delta: {from: 0.1, to: 0.9, step: 0.1}   # the score gap below the top k
  k: 5
  adversary: two-cliques  # who adds comparisons; none (default), clusters, non-uniform, hubs, band, bipartite, spectral, join
                          # with parameters: {kind: hubs, count: 20}
  scores: two-level       # or {kind: linear, kappa: 10}, {kind: three-level, kappa: 10}, {kind: leaders, count: 3}
  link: logistic          # how outcomes are drawn; or probit, {kind: lapse, rate: 0.1}

# To find the L at which exact recovery reaches 90 %, leave out `trials` and `L`, and write:
# search: {over: L, from: 1, to: 100000, target: 0.9, precision: 0.05}

# Also: rank-centrality, weighted-rank-centrality, regularized-mle, borda, and predictions such as mle-theory
estimators: [mle-er, mle, weighted-mle]
reweight: {oracle: greedy, schedule: certified, target: 0.95}
graphs: shared            # one graph serves every L, delta and k of a replicate; or independent
