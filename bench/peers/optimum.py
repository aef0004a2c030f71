"""Times CSDP on an edge list: optimum.py EDGES.csv CAP. Prints one JSON object."""
import json, sys
from baseline import timed
import numpy as np
from sdp import optimum

i, j = np.loadtxt(sys.argv[1], int, delimiter=",", skiprows=1).T
seconds, (value, _) = timed(lambda: optimum(int(max(i.max(), j.max())) + 1, i, j, int(sys.argv[2])))
print(json.dumps({"seconds": seconds, "optimum": value}))
