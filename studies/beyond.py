"""Short models beyond plain wins and losses."""

import numpy as np
from topk import estimator, outcomes, scores


@outcomes
def margins(data, truth, rng, noise=0.3):
    """One game for each pair, with its margin."""
    margin = truth[data.a] - truth[data.b] + noise * rng.standard_normal(len(data.a))
    return {"a": data.a, "b": data.b, "share": margin > 0, "leads": {"margin": margin}}


@estimator(log_scale=True)
def least_squares(data):
    signs = np.eye(data.n)[data.a] - np.eye(data.n)[data.b]
    return np.linalg.lstsq(signs, data.columns["margin"], rcond=None)[0]


@outcomes
def covariates(data, truth, rng, noise=0.1):
    """The honest draw, and for each item a number that follows its score."""
    feature = truth + noise * rng.standard_normal(data.n)
    return {"a": data.a, "b": data.b, "share": data.share, "count": data.count, "items": {"feature": feature}}


@estimator
def by_covariate(data):
    feature = data.items["feature"]
    return feature * np.sum(data.count * (data.share - 0.5) * (feature[data.a] - feature[data.b]))


@outcomes
def stuffed(data, truth, rng, votes=100):
    """An adversary that adds false votes for the weakest item, each against a random other."""
    return {
        "a": np.r_[data.a, np.full(votes, data.n - 1)], "b": np.r_[data.b, rng.integers(data.n - 1, size=votes)],
        "share": np.r_[data.share, np.ones(votes)], "count": np.r_[data.count, np.ones(votes)],
    }


@scores
def cyclic(n, rng, spin=0.2):
    """An order, and beside it a circle on which each item beats those just ahead, as in rock, paper, scissors."""
    strength, angle = np.linspace(0.15, 0, n), 2 * np.pi * rng.random(n)
    return 0.5 + strength[:, None] - strength + spin * np.sin(angle[:, None] - angle)
