"""Samplers of one's own: a Swiss tournament, a duelling bandit with its regret, and a king of the hill."""

import numpy as np
from topk import metric, sampler


@sampler
def swiss(arena):
    """Each round pairs neighbours in the standings. With an odd n, the last one sits out."""
    points = np.zeros(arena.n)
    games = arena.n // 2
    while arena.left >= games:
        order = np.lexsort((arena.rng.random(arena.n), -points))
        a, b = order[0 : 2 * games : 2], order[1 : 2 * games : 2]
        won = arena.compare(a, b)
        points[a] += won
        points[b] += ~won
    return points


@sampler
def duels(arena):
    """Thompson sampling: the item that would beat most others in one draw from the posterior meets its likeliest conqueror in another."""
    wins = np.ones((arena.n, arena.n))
    while arena.left:
        a = (arena.rng.beta(wins, wins.T) > 0.5).sum(axis=1).argmax()
        threat = arena.rng.beta(wins[:, a], wins[a])
        threat[a] = -1
        b = threat.argmax()
        wins[(a, b) if arena.compare(a, b) else (b, a)] += 1
    return (wins > wins.T).sum(axis=1)


@metric(stand_ins=True)
def regret(result):
    """How much more often the best item would have won than the two that were chosen, summed over the comparisons."""
    data, lead = result.data, result.chances[0] - 0.5
    return data.count @ (lead[data.a] + lead[data.b]) / 2


@sampler
def king(arena):
    """The winner stays on, and meets the next in line."""
    holder, challenger = 0, 0
    while True:
        challenger = (challenger + 1) % arena.n
        if challenger != holder and arena.compare(challenger, holder):
            holder = challenger
