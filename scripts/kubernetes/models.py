import os
import time

import numpy as np
from topk import estimator


@estimator
def unhurried_wins(data):
    # The pause keeps the study going through every fault, and changes no number.
    time.sleep(float(os.environ.get("PAUSE_SECONDS", "0")))
    played = np.bincount(np.r_[data.a, data.b], minlength=data.n)
    won = np.bincount(data.a, data.share, data.n) + np.bincount(data.b, 1 - data.share, data.n)
    return won / np.maximum(played, 1)
