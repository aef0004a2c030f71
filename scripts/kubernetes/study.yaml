name: check
code: [models.py]
search: {over: L, from: 1, to: 10000, target: 0.9, precision: 0.04}
estimators: [mle, unhurried-wins]
grid: {n: [30, 40, 50, 60], p: 0.5, k: 3, delta: [0.6, 0.8, 1.0]}
