"""Write models for topk's studies, and run studies from Python."""

from .arena import Arena as Arena
from .decorators import adversary, estimator, graph, link, metric, scores
from .decorators import outcomes as outcomes
from .decorators import sampler as sampler
from .inputs import Data as Data
from .inputs import Graph as Graph
from .inputs import Ranking as Ranking
from .inputs import Rankings as Rankings
from .inputs import Result as Result
from .inputs import SampleTrial as SampleTrial
from .inputs import sample_trial as sample_trial
from .studies import Results as Results
from .studies import TopKError as TopKError
from .studies import load as load
from .studies import run as run

# A star must not bring names that would hide a script's own, such as `load` or `Graph`.
__all__ = ["adversary", "estimator", "graph", "link", "metric", "scores"]
