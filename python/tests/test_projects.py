"""A study's modules and data travel with it, and an edit to any of them is never pooled."""

import os
import shutil
import socket
import subprocess
from pathlib import Path

SIGNED = "import helpers\n@estimator\ndef own(data): return helpers.SIGN * wins(data)\n"


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"127.0.0.1:{probe.getsockname()[1]}"


def test_an_edit_to_a_module_computes_everything_again_wherever_it_lies(here):
    here.study(SIGNED, "estimators: own")

    for folder in (".", "../elsewhere"):
        accuracies = []
        for sign in ("1", "-1"):
            here.write(f"{folder}/helpers.py", f"SIGN = {sign}")
            said = here.topk("run", "s.yaml", PYTHONPATH=folder)
            accuracies.append(float(here.by_estimator()["own"]))
            assert "Computed 20 trials" in said
        assert accuracies[0] > 0.7 > 0.1 > accuracies[1]
        os.rename(f"{folder}/helpers.py", f"{folder}/unused.py")

    here.write("../elsewhere/helpers.py", "SIGN = 2")
    assert "'helpers' here is not the one" in here.topk("replay", "s", "--sample", "1", "--allow-code", code=2, PYTHONPATH="../elsewhere")


def test_a_project_gives_equal_bytes_on_a_cluster_without_its_files_and_can_be_unpacked(here, monkeypatch):
    here.write("tools/__init__.py", "")
    here.write("tools/weights.py", "import pathlib\ndef read(): return float((pathlib.Path(__file__).parents[1] / 'data/w.txt').read_text())")
    here.write("data/w.txt", "2")
    here.write("votes.csv", "winner,loser\n" + "".join(f"i{a},i{(a + step) % 9}\n" for a in range(9) for step in (1, 2, 2, 8)))
    here.study(
        """
        SCALE = float(open("data/w.txt").read())
        @estimator
        def own(data):
            from tools import weights
            return wins(data), {"product": SCALE * weights.read()}
        """,
        "estimators: own, files: data",
    )
    here.write("s.yaml", Path("s.yaml").read_text().replace("grid: {", "grid: [{graph: votes.csv, L: 3, delta: 1, k: 2}, {")[:-1] + "]}")
    here.topk("run", "s.yaml")
    here.topk("export", "s", "--out", "../local.csv")
    assert {row["product"] for row in here.rows("../local.csv")} == {"4"}

    listen, http = free_address(), free_address()
    monkeypatch.setenv("TOPK_TOKEN", "token")
    nodes = [subprocess.Popen(["topk", "coordinator", "--listen", listen, "--http", http], cwd="..")]
    try:
        here.topk("run", "s.yaml", "--server", http, "--detach")
        monkeypatch.chdir("..")
        shutil.rmtree("study")
        nodes.append(subprocess.Popen(["topk", "worker", "--seeds", listen, "--allow-code"]))
        here.topk("unpack", "s", "--server", http, "--out", "unpacked")
        here.topk("run", "unpacked/study.json", "--server", http)
        here.topk("export", "s", "--server", http, "--out", "cluster.csv")
        assert Path("cluster.csv").read_bytes() == Path("local.csv").read_bytes()
        assert "inputs" in Path("results/s/manifest.json").read_text()
    finally:
        for node in nodes:
            node.terminate()
            node.wait()


def test_a_swiss_tournament_and_a_duelling_bandit_give_equal_bytes_on_a_cluster(here, monkeypatch):
    studies = Path(__file__).parents[2] / "studies"
    code = (studies / "tournaments.py").read_text()
    here.write("tournaments.py", code)
    here.write("s.yaml", (studies / "tournaments.yaml").read_text().replace("trials: 100", "trials: 12"))
    here.topk("run", "s.yaml")
    here.topk("export", "s", "--out", "local.csv")

    regret = {row["sampler"]: float(row["regret"]) for row in here.rows() if row["budget"] == "1000"}
    assert regret["duels"] < 0.5 * min(regret["swiss"], regret["random"])
    lines = [len(part.splitlines()) for part in code.split("\n\n\n")]
    assert max(lines[0] + lines[1], lines[0] + lines[2] + lines[3]) <= 25

    listen, http = free_address(), free_address()
    monkeypatch.setenv("TOPK_TOKEN", "token")
    commands = [["coordinator", "--listen", listen, "--http", http, "--store", "cluster.db"], ["worker", "--seeds", listen, "--allow-code"]]
    nodes = [subprocess.Popen(["topk", *command]) for command in commands]
    try:
        here.topk("run", "s.yaml", "--server", http)
        here.topk("export", "s", "--server", http, "--out", "cluster.csv")
        assert Path("cluster.csv").read_bytes() == Path("local.csv").read_bytes()
    finally:
        for node in nodes:
            node.terminate()
            node.wait()


def test_an_unpacked_study_resumes_without_computing_anything(here):
    here.write("helpers.py", "SIGN = 1")
    here.write("edges.csv", "a,b\n" + "".join(f"{a},{(a + step) % 9}\n" for a in range(9) for step in (1, 2)))
    here.study(SIGNED, "estimators: own")
    here.write("s.yaml", "{code: [helpers.py, m.py], trials: 5, estimators: own, grid: {graph: edges.csv, L: 3, delta: 1, k: 2}}")
    here.topk("run", "s.yaml")

    here.topk("unpack", "s", "--out", "../unpacked")

    assert "Computed 0 trials" in here.topk("run", "../unpacked/study.json")


def test_only_the_project_is_in_reach_and_an_error_says_what_to_do(here):
    here.write("w.txt", "1")
    here.write("../temporary/w.txt", "1")
    here.write("../temporary/platform.py", "raise SystemExit('a stray module ran')")
    here.write("python3", "#!/bin/sh\nexit 9")
    os.chmod("python3", 0o755)
    here.study("W = open('w.txt')", "estimators: mle")
    path = os.pathsep.join([os.path.dirname(os.environ["TOPK_PYTHON"]), os.environ["PATH"]])

    said = here.topk("run", "s.yaml", code=2, TMPDIR=os.path.abspath("../temporary"), PYTHONPATH=":libraries", TOPK_PYTHON="", PATH=path)

    assert "m.py:4: FileNotFoundError" in said and "under 'files'" in said
    assert [name for name in os.listdir("../temporary") if name.startswith("topk-")] == []
    assert "which TMPDIR sets" in here.topk("run", "s.yaml", code=2, TMPDIR="/no/such/folder")

    here.write("statistics.py", "")
    here.study("import statistics", "estimators: mle")
    assert "imports 'statistics', which may mean" in here.topk("run", "s.yaml", code=2)
