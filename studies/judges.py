import numpy as np
from topk import outcomes


@outcomes
def judges(data, truth, rng, seen, sharp, others):
    """Three judges prefer by σ(sharp·lead), and six by σ(others·lead). Each sees each pair with the chance `seen`."""
    judge, pair = np.nonzero(rng.random((9, len(data.a))) < seen)
    a, b = data.a[pair], data.b[pair]
    lead = np.where(judge < 3, sharp, others) * (truth[a] - truth[b])
    return {"a": a, "b": b, "share": rng.random(len(a)) < 1 / (1 + np.exp(-lead)), "judge": judge}
