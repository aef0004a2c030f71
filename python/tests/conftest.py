"""These tests need the `topk` command on the path."""

import csv
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

PACKAGE_ROOT = str(Path(__file__).parents[1])
sys.path.insert(0, PACKAGE_ROOT)

PRELUDE = """\
import numpy as np
from topk import *
def wins(d): return (np.bincount(d.a, d.share, d.n) + np.bincount(d.b, 1 - d.share, d.n)) / np.maximum(1, np.bincount(np.r_[d.a, d.b], None, d.n))
"""
GRID = "n: 30, p: 0.4, L: 10, k: 3, delta: 0.6"


class Folder:
    """The working folder of one test."""

    def write(self, name, text):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(textwrap.dedent(text))

    def study(self, code, keys, grid="", trials=20):
        self.write("m.py", PRELUDE + textwrap.dedent(code))
        self.write("s.yaml", f"{{code: m.py, trials: {trials}, {keys}, grid: {{{GRID}, {grid}}}}}")

    def topk(self, *arguments, code=0, given="", **variables):
        done = subprocess.run(["topk", *arguments], input=given, capture_output=True, text=True, timeout=240, env={**os.environ, **variables})
        assert done.returncode == code, done.stderr
        return done.stdout + done.stderr

    def rows(self, table="results/s/summary.csv"):
        with open(table, newline="") as file:
            return list(csv.DictReader(file))

    def by_estimator(self, column="accuracy", table="results/s/summary.csv"):
        return {row["estimator"]: row[column] for row in self.rows(table)}


@pytest.fixture
def here(tmp_path, monkeypatch):
    (tmp_path / "study").mkdir()
    monkeypatch.chdir(tmp_path / "study")
    monkeypatch.setenv("TOPK_PYTHON", sys.executable)
    for variable in ("PYTHONPATH", "TOPK_STORE", "TOPK_SERVER"):
        monkeypatch.delenv(variable, raising=False)
    return Folder()
