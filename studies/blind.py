import numpy as np
from topk import adversary


@adversary
def blind(graph, rng, rank=10, width=4):
    """As `lonely`, but it never looks at the graph: of the items between rank 1 and `rank`, every other one is taken to be lonely."""
    between = np.arange(1, min(rank, graph.n - 1) - 1)
    lonely, ring = between[::2], between[1::2]
    pairs = [(between, 0), (lonely, rank - 1), (ring, rank)]
    pairs += [(ring, np.roll(ring, step)) for step in range(1, width + 1)]
    a, b = np.hstack([np.broadcast_arrays(*pair) for pair in pairs])
    return a, b
