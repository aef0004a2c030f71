# The first trials of lonely-confirmed.yaml again, with the paper's weights and no ridge. Code gets the study's reweighting, so this is a study of its own.
name: lonely-paper-schedule
seed: 12
trials: 60
metrics: [exact]
code: [RidgeFree.cs]
reweight: {schedule: paper, epsilon: 0.5}
estimators: [mle, "ridge-free:edges=reweighted"]
grid: {n: 8000, p: 0.0015, k: 800, L: 40, delta: 0.5, scores: tiers, adversary: "lonely:rank=800"}
