# Your own models beside the built-in ones. After an edit of CODE, run it again: only its models are computed anew.
code: [CODE]
revision: 2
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
