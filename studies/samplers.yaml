# The comparisons that each sampler needs for the exact top K, nine times in ten, on several scores, sizes and links.
search: {over: budget, from: 50, to: 1000000, precision: 0.05}
estimators: mle
metrics: [exact]
grid:
  - {n: 50, k: 5, delta: 0.3, scores: "linear:kappa=30", link: [logistic, probit, lapse], sampler: &all [random, quicksort, boundary]}
  - {n: 50, k: 5, delta: 0.4, sampler: *all}
  - {n: 200, k: 20, delta: 0.3, scores: "uniform:kappa=100", sampler: *all}
  - {n: 20, k: 1, delta: 0.3, scores: "linear:kappa=1000", sampler: *all}
  - {n: 50, k: 25, delta: 0.3, scores: "linear:kappa=1e6", sampler: *all}
  - {n: 10, k: 5, delta: 0.4, sampler: *all}
