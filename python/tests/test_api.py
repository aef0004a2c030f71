import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import topk
from conftest import PACKAGE_ROOT

STUDY = {"name": "api", "trials": 20, "estimators": ["mle", "borda"], "grid": {"n": 20, "p": 0.5, "L": np.array([1, 10, 100]), "k": 2, "delta": 1}}


def test_a_model_is_a_plain_function_that_a_sample_trial_can_test():
    @topk.estimator(log_scale=False)
    def wins(data: topk.Data):
        return (np.bincount(data.a, data.share, data.n) + np.bincount(data.b, 1 - data.share, data.n)) / np.bincount(np.r_[data.a, data.b])

    trial = topk.sample_trial(n=40, L=200, k=4, delta=2)

    assert set(wins(trial.data).argsort()[-4:]) == set(trial.truth.argsort()[-4:]) != {0, 1, 2, 3}
    assert (trial.data.a > trial.data.b).any() and (trial.graph.a < trial.graph.b).all()


def test_run_and_load_give_the_commands_tables(here, capsys):
    results = topk.run(STUDY, store="other.db", out="report")

    assert "Computed 60 trials" in capsys.readouterr().err
    assert list(results.summary.exact) == [float(row["exact"]) for row in here.rows("report/summary.csv")]
    assert (len(results.trials), len(results.thresholds), set(results.paired.versus)) == (120, 2, {"mle"})
    loaded = topk.load("api", store="other.db")
    assert loaded.summary.equals(results.summary) and loaded.is_complete
    assert not [name for name in os.listdir() if name.startswith(".topk-")]

    topk.run({**STUDY, "trials": 21}, store="other.db", progress=False)
    with pytest.raises(topk.TopKError, match="another definition"):
        print(loaded.trials)
    with pytest.raises(topk.TopKError, match="Unknown key 'trails'"):
        topk.run({"trails": 1})


def test_a_function_as_an_estimator_gets_advice_that_works(here):
    def by_wins(data):
        return np.bincount(data.a, data.share, data.n)

    with pytest.raises(topk.TopKError, match=r'"code": "models.py" and "estimators": \["by-wins"\]'):
        topk.run({**STUDY, "estimators": ["mle", by_wins]})

    assert not os.listdir()
    here.write("models.py", "import numpy as np, topk\n@topk.estimator\ndef by_wins(data): return np.bincount(data.a, data.share, data.n)")
    assert topk.run({**STUDY, "code": "models.py", "estimators": ["by-wins"]}, progress=False).is_complete


def test_an_interrupted_run_stops_the_command_and_resumes(here):
    here.write("s.yaml", "{trials: 1e7, estimators: mle, grid: {n: 20, p: 0.5, L: 2, k: 2, delta: 1}}")
    script = "import signal, topk; signal.signal(signal.SIGINT, signal.default_int_handler); topk.run('s.yaml', threads=1)"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True, env={**os.environ, "PYTHONPATH": PACKAGE_ROOT}) as child:
        next(line for line in child.stderr if "/s" in line and not line.startswith("0 of"))
        child.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in child.stderr.read()

    resumed = topk.run("s.yaml", time_limit="0.01s", progress=False)

    assert resumed.summary.trials[0] > 0 and not resumed.is_complete


@pytest.mark.skipif(sys.version_info < (3, 10), reason="Jupyter is installed only beside the newest Python")
def test_the_example_notebook_draws_its_curve(here, monkeypatch):
    import nbclient
    import nbformat

    monkeypatch.setenv("PYTHONPATH", PACKAGE_ROOT)
    monkeypatch.setenv("PATH", os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]]))
    notebook = nbformat.read(Path(PACKAGE_ROOT, "examples", "idea-to-curve.ipynb"), as_version=4)

    nbclient.NotebookClient(notebook, timeout=240).execute()

    assert any("image/png" in output.get("data", {}) for output in notebook.cells[-1].outputs)
