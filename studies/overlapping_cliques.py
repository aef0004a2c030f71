import numpy as np
from topk import adversary


@adversary
def overlapping_cliques(graph, rng, overlap, size=30):
    """Runs of the ranking, each a clique that shares some items with the next."""
    a, b = np.triu_indices(graph.n, 1)
    step = size - overlap
    return a[b < a // step * step + size], b[b < a // step * step + size]
