# Your own models beside the built-in ones. Any edit of CODE computes anew all that uses one of its models.
# Here that is every cell, so keep an estimator that you are still editing in a file of its own.
code: [CODE]
revision: 3
trials: 100
grid:
  n: 100
  p: 0.2
  L: 10
  delta: {from: 0.1, to: 0.9, step: 0.2}
  k: 5
  adversary: [none, {kind: star, size: 3}]   # a parameter may take a list or a range
  scores: ramp
estimators: [mle, win-rate]
