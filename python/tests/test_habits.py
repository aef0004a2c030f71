"""Ordinary Python gives the right numbers, or is refused."""

from pathlib import Path

import pytest


def test_each_habit_gives_the_numbers_of_its_plain_form(here):
    here.study(
        """
        import multiprocessing as mp, os, sys, pandas as pd
        if sys.version_info >= (3, 14):
            exec("@estimator\\ndef hinted(data: OnlyForCheckers): return wins(data)")
        else:
            estimator(type(wins)(wins.__code__, globals(), "hinted"))
        log = open(os.environ["LOG"], "a")
        def same(x): return x
        @estimator
        def plain(data): return wins(data)
        @estimator
        def required(data, flip): return -wins(data) if flip else wins(data)
        @estimator
        def optional(data, flip=None): return wins(data) if flip is None or flip is False else -wins(data)
        @estimator
        def worded(data, flip): return wins(data) if flip == "false" else -wins(data)
        @estimator
        def series(data): return pd.Series(wins(data)).sort_values(ascending=False)
        @estimator
        def spectral_MLE(data, K_max=2):
            log.write("called\\n")
            return wins(data) * (K_max == 5)
        @estimator
        def pool(data):
            with mp.get_context("fork").Pool(1) as children: return children.map(same, wins(data))
        """,
        "estimators: [plain, hinted, {kind: [required, optional], flip: [false, true]}, 'optional:flip=none', 'worded:flip=false', series,"
        " {kind: spectral_MLE, K_max: 5}, pool]",
    )

    here.topk("run", "s.yaml", LOG=str(Path("log").resolve()))

    accuracy = here.by_estimator()
    assert float(accuracy["plain"]) > 0.7
    assert {name for name, value in accuracy.items() if value != accuracy["plain"]} == {"required:flip=true", "optional:flip=true"}
    assert len(accuracy) == 11
    assert Path("log").read_text().count("called") >= 20


def test_a_child_that_is_spawned_imports_the_script(here):
    here.study(
        """
        import multiprocessing as mp
        def same(x): return x
        @estimator
        def spawned(data):
            with mp.get_context("spawn").Pool(1) as children: return children.map(same, wins(data))
        """,
        "estimators: spawned",
        trials=1,
    )

    here.topk("run", "s.yaml")

    assert float(here.by_estimator()["spawned"]) > 0.5


def test_global_generators_follow_the_trial_and_one_that_is_kept_is_refused(here):
    here.study(
        """
        import random
        KEPT = np.random.default_rng(1)
        def noisy(data, noise): return wins(data) + (noise() if data.n > 20 else 0)
        @estimator
        def of_numpy(data): return noisy(data, lambda: 0.1 * np.random.randn(data.n)), {"draw": np.random.rand()}
        @estimator
        def of_python(data): return noisy(data, lambda: [random.gauss(0, 0.1) for _ in range(data.n)]), {"draw": random.random()}
        @estimator
        def unseeded(data): return wins(data), {"draw": np.random.default_rng().random()}
        @estimator
        def kept(data): return noisy(data, lambda: KEPT.normal(size=data.n))
        """,
        "estimators: [of-numpy, of-python, unseeded, kept]",
    )

    said = here.topk("run", "s.yaml", "--threads", "1", code=1)
    here.topk("run", "s.yaml", "--threads", "2", "--store", "b.db", code=1)

    assert "kept draws from a generator that outlives the call" in said
    here.topk("export", "s", "--out", "a.csv")
    here.topk("export", "s", "--out", "b.csv", "--store", "b.db")
    first, second = ([row for row in here.rows(name) if row["estimator"] != "kept"] for name in ("a.csv", "b.csv"))
    assert first == second
    assert len({row["draw"] for row in first}) == 60


@pytest.mark.parametrize(
    "code, keys, grid, message",
    [
        ("@adversary\ndef own(graph, rng): return [(0, 1), (2, 3)]", "estimators: mle", "adversary: own", "may be two pairs or a, b"),
        ("@scores\ndef own(n, k, delta): return np.r_[np.full(k, delta), 0, -np.sort(np.random.rand(n - k - 1))]",
         "estimators: mle", "scores: own", "Give it an argument rng"),
        ("@estimator\ndef own(data, flip): return wins(data)", "estimators: 'own:flip=off'", "", "the word 'off', which is true in Python"),
        ("@estimator\ndef own(data): return np.ma.masked_less(wins(data), 0.5)", "estimators: own", "", "returned NaN"),
        ("import pandas\n@estimator\ndef own(data): return pandas.Series(wins(data), range(data.n, 0, -1))", "estimators: own", "", "neither in order"),
    ],
)
def test_what_is_ambiguous_is_refused_before_any_work(here, code, keys, grid, message):
    here.study(code, keys, grid)

    assert message in here.topk("run", "s.yaml", code=2)


def test_warnings_are_counted_and_their_trial_opens_in_the_debugger(here):
    here.study(
        """\
        import warnings
        @adversary
        def hub(graph, rng):
            np.random.seed(0)
            return np.random.randint(graph.n), np.arange(graph.n)
        @scores
        def single(n, k, delta): return np.where(np.arange(n) < k, delta, 0).astype("float32")
        @estimator
        def own(data):
            draw = data.rng.random()
            if draw < 0.5: warnings.warn(f"stopped at {draw}", RuntimeWarning)
            breakpoint()
            if data.n > 20 and draw > 0.8: raise ValueError("too high")
            return wins(data), {"early": draw < 0.5}
        """,
        "estimators: own",
        "adversary: hub, scores: single",
    )

    said = here.topk("run", "s.yaml", code=1)

    here.topk("export", "s", "--out", "t.csv")
    trials = here.rows("t.csv")
    low = [row["replicate"] for row in trials if row["early"] == "1"]
    counts = {row["line"]: (row["trials"], row["first_replicate"]) for row in here.rows("results/s/warnings.csv")}
    assert counts == {"m.py:5": ("20", "0"), "m.py:14": (str(len(low)), low[0]), "m.py:15": ("20", "0")}
    assert "20 trials of s warned: m.py:5: UserWarning: hub seeds a generator of its own" in said

    replay = ["replay", "s", "--cell", "n=30", "--allow-code", "--replicate"]
    assert "(Pdb) (True, 30)" in here.topk(*replay, low[0], given="p draw < 0.5, data.n\nc\n")
    failed = next(row["replicate"] for row in trials if row["status"] == "failed")
    assert "(Pdb) 'high'" in here.topk(*replay, failed, "--debug", code=1, given="p 'high' if draw > 0.8 else 0\nc\n", PYTHONBREAKPOINT="0")
