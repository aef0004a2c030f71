import io
import subprocess
import sys

import pytest
import topk
from conftest import PACKAGE_ROOT

STUDY = {"name": "s", "trials": 30, "estimators": ["mle", "borda"], "grid": {"n": 20, "p": 0.5, "L": [1, 10, 100], "k": 2, "delta": [0.5, 1]}}

needs_matplotlib = pytest.mark.skipif(sys.version_info < (3, 10), reason="Matplotlib is installed only beside the newest Python")


@pytest.fixture
def results(here):
    return topk.run(STUDY, store="other.db", out="results/s", progress=False)


def lines_of(axes):
    return {line.get_label(): line for line in axes.lines}


@needs_matplotlib
def test_curves_and_intervals_are_those_of_the_summary(here, results):
    figure = results.plot(x="L", y="exact", panels=["delta"])

    assert len(figure.axes) == 2
    for axes, delta in zip(figure.axes, ["0.5", "1"]):
        for name, band, colour in zip(["mle", "borda"], axes.collections, ["#0072b2", "#e69f00"]):
            rows = [row for row in here.rows() if (row["delta"], row["estimator"]) == (delta, name)]
            line, corners = lines_of(axes)[name], band.get_paths()[0].vertices
            assert (list(line.get_xdata()), line.get_color()) == ([1, 10, 100], colour)
            assert list(line.get_ydata()) == pytest.approx([float(row["exact"]) for row in rows], abs=1e-6)
            for row in rows:
                ends = corners[corners[:, 0] == float(row["L"]), 1]
                assert (ends.min(), ends.max()) == pytest.approx((float(row["exact_low"]), float(row["exact_high"])), abs=1e-6)
        often = [float(row["L"]) for row in here.rows() if row["delta"] == delta and int(row["no_mle"]) > 3]
        ringed = lines_of(axes).get("over 10 % of the trials had no MLE")
        assert often == ([] if ringed is None else list(ringed.get_xdata()))


@needs_matplotlib
def test_keywords_are_the_commands_flags_and_text_stays_text(results):
    figure = results.plot(
        y="accuracy", where={"delta": 1, "L": [1, 10]}, rename={"mle": r"_$\nonsense$"}, line=[0, -0.5], x_scale="log", x_label="", title="@a $b_$"
    )

    figure.savefig(io.BytesIO(), format="png")
    (axes,) = figure.axes
    assert [text.get_text() for text in figure.legends[0].get_texts()][:2] == [r"_$\nonsense$", "borda"]
    assert (axes.get_xscale(), axes.get_xlabel(), figure.get_suptitle()) == ("log", "", "@a $b_$")
    assert [line.get_ydata()[0] for line in axes.lines[-2:]] == [0, -0.5] and axes.get_ylim()[0] < -0.5


@needs_matplotlib
def test_distributions_are_of_the_exported_trials(results):
    values = results.trials.query("delta == 1 and L == 10 and estimator == 'mle'").l2.dropna()

    quantiles = results.plot(y="l2", where="delta=1,L=10", distribution="qq")
    histogram = results.plot(y="l2", where="delta=1,L=10", distribution="histogram")

    assert list(lines_of(quantiles.axes[0])["mle"].get_ydata()) == sorted(values)
    assert sum(lines_of(histogram.axes[0])["mle"].get_ydata()) == pytest.approx(1)


@needs_matplotlib
def test_a_bad_choice_or_another_definition_is_an_error(results):
    with pytest.raises(topk.TopKError, match="names nothing that is shown"):
        results.plot(rename={"nobody": "x"})
    with pytest.raises(TypeError, match="xlabel"):
        results.plot(xlabel="x")
    topk.run({**STUDY, "trials": 31}, store="other.db", progress=False)
    with pytest.raises(topk.TopKError, match="another definition"):
        results.plot()


def test_only_a_plot_needs_matplotlib():
    script = "import sys; sys.modules['matplotlib'] = None; import topk; topk.Results(None, {}).plot()"

    done = subprocess.run([sys.executable, "-B", "-c", script], cwd=PACKAGE_ROOT, capture_output=True, text=True)

    assert "ImportError: Results.plot needs matplotlib" in done.stderr


@needs_matplotlib
def test_slopes_and_running_times_reach_python(here, results):
    timed = topk.run({**STUDY, "name": "t", "metrics": ["seconds", "linf"]}, store="other.db", out="results/t", progress=False)

    figure = timed.plot(x="L", y="linf", where={"delta": 1, "estimator": "mle"}, slopes=True)

    assert any("slope" in text.get_text() for text in figure.findobj(lambda artist: hasattr(artist, "get_text")))
    assert len(timed.timing) == 12 and (timed.timing["seconds"] > 0).all()
    with pytest.raises(topk.TopKError, match="no running times"):
        len(results.timing)
