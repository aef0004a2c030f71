import numpy as np
from topk import estimator


@estimator(log_scale=True)
def least_squares(data, smoothing=0.5):
    """Fits the scores' differences to each pair's log-odds, trusting every pair alike."""
    games = data.L * data.weight
    share = (data.share * games + smoothing) / (games + 2 * smoothing)
    lead = np.log(share / (1 - share))
    totals = np.bincount(data.a, lead, data.n) - np.bincount(data.b, lead, data.n)
    laplacian = np.zeros((data.n, data.n))
    laplacian[data.a, data.b] = laplacian[data.b, data.a] = -1
    laplacian -= np.diag(laplacian.sum(axis=1))

    # The small ridge keeps a disconnected graph solvable.
    return np.linalg.solve(laplacian + 1e-6 * np.eye(data.n), totals)
