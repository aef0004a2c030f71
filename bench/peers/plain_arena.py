"""Runs a sampler of studies/tournaments.py in a plain script, with the least that an arena needs. Prints JSON.

usage: plain_arena.py NAME N BUDGET TRIALS
"""
import contextlib
import importlib
import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np


class Arena:
    def __init__(self, n: int, budget: int, seed: int) -> None:
        self.n, self.left, self.rng = n, budget, np.random.default_rng(seed)
        strengths = np.logspace(1, 0, n)
        self.chances, self.wins = strengths[:, None] / (strengths[:, None] + strengths), np.zeros((n, n))

    def compare(self, a: Any, b: Any) -> Any:
        if isinstance(a, np.ndarray):
            self.left -= len(a)
            won = self.rng.random(len(a)) < self.chances[a, b]
            np.add.at(self.wins, (np.where(won, a, b), np.where(won, b, a)), 1)
            return won
        if not self.left:
            raise StopIteration
        self.left -= 1
        has_won = self.rng.random() < self.chances[a, b]
        self.wins[(a, b) if has_won else (b, a)] += 1
        return has_won


def main(name: str, n: str, budget: str, trials: str) -> None:
    root = Path(__file__).parents[2]
    sys.path[:0] = [str(root / "python"), str(root / "studies")]
    sys.dont_write_bytecode = True
    function = getattr(importlib.import_module("tournaments"), name)
    began = time.perf_counter()
    for seed in range(int(trials)):
        with contextlib.suppress(StopIteration):
            function(Arena(int(n), int(budget), seed))
    print(json.dumps({"trials_a_second": int(trials) / (time.perf_counter() - began)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
