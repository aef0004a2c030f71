# Three samplers of one's own beside two built-in ones: how often each finds the best of ten items, and at what regret.
code: tournaments.py
trials: 100
estimators: mle
metrics: [regret]
grid: {n: 10, k: 1, scores: "linear:kappa=30", sampler: [swiss, duels, king, random, boundary], budget: [100, 300, 1000]}
