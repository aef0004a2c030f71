"""Draws the JSON of `topk plot` with matplotlib. Every number, colour and marker comes from that."""

# The linters run without matplotlib.
# mypy: disable-error-code="import-not-found"
# mypy: allow-subclassing-any

import io
import textwrap
from typing import Any, Dict, List, Optional

try:
    import numpy as np
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Figure
    from matplotlib.lines import Line2D
    from matplotlib.path import Path
    from matplotlib.ticker import AutoLocator, LogLocator, NullFormatter
except ImportError as error:
    raise ImportError("Results.plot needs matplotlib: install it, or draw with the command `topk plot`.") from error

Json = Dict[str, Any]

TEXT_POINTS, SMALL_POINTS, TITLE_POINTS = 8, 7, 10
LETTERS_PER_INCH, NARROWEST_INCHES = 17, 2.2
MUTED, GRID = "#666666", "#e8e8e8"


class _NotebookFigure(Figure):
    """A figure that pyplot does not own has no picture in a notebook until pyplot's backend is loaded."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=150)
        return picture.getvalue()


def draw(described: Json) -> Figure:
    panels, width = described["panels"], described["width"] / 25.4
    columns = _columns(panels, width)
    rows = -(-len(panels) // columns)
    heading = _heading(described, width)
    entries = len(described["legend"]) + len({caveat["label"] for panel in panels for caveat in panel["caveats"]})
    legend_columns = _legend_columns(described, width)
    text_lines = heading.count("\n") + 1 + -(-entries // legend_columns)
    height = rows * max(_panel_height(panel, width / columns) for panel in panels) + 0.16 * text_lines
    figure = _NotebookFigure(figsize=(width, height), layout="constrained")

    drawn: Dict[str, Line2D] = {}
    for index, panel in enumerate(panels):
        drawn.update(_draw_panel(figure.add_subplot(rows, columns, index + 1), panel, width / columns))
    if heading:
        size = TITLE_POINTS if heading == described["title"] else TEXT_POINTS
        figure.suptitle(heading, fontsize=size, parse_math=False)
    _draw_legend(figure, described["legend"] + [label for label in drawn if label not in described["legend"]], drawn, legend_columns)
    return figure


def _columns(panels: List[Json], width: float) -> int:
    narrowest = NARROWEST_INCHES * (1.5 if panels[0]["sideways"] else 1)
    most = 2 if len(panels) == 4 else 3
    return max(1, min(int(width / narrowest), most, len(panels)))


def _legend_columns(described: Json, width: float) -> int:
    labels = described["legend"] + [caveat["label"] for panel in described["panels"] for caveat in panel["caveats"]]
    return max(1, int(width * LETTERS_PER_INCH / (max(map(len, labels), default=0) + 7)))


def _panel_height(panel: Json, width: float) -> float:
    notes = sum(_wrapped(note["text"], width).count("\n") + 1 for note in panel["notes"])
    plot = max(1.4, 0.6 * width)
    if panel["sideways"]:
        plot = max(0.7, len(panel["y"]["names"]) * max(0.18, 0.07 * len(panel["curves"])))
    return float(plot + 0.6 + 0.13 * notes)


def _wrapped(text: str, inches: float) -> str:
    return textwrap.fill(text, max(10, int(inches * LETTERS_PER_INCH)))


def _heading(described: Json, width: float) -> str:
    parts = [described["title"], described["subtitle"], *described["warnings"], *described["remarks"]]
    return "\n".join(_wrapped(part, 0.85 * width) for part in parts if part)


def _draw_legend(figure: Figure, labels: List[str], drawn: Dict[str, Line2D], columns: int) -> None:
    if not labels:
        return
    # The names are set afterwards, since a legend would skip one that starts with an underscore.
    handles = [drawn[label] for label in labels]
    legend = figure.legend(handles, [" "] * len(labels), loc="outside lower center", ncols=columns, frameon=False, fontsize=TEXT_POINTS)
    for text, label in zip(legend.get_texts(), labels):
        text.set(text=label, parse_math=False)


def _draw_panel(axes: Axes, panel: Json, width: float) -> Dict[str, Line2D]:
    """Returns the lines that have a name in the legend."""
    _draw_frame(axes, panel, width)
    named = {}
    for curve in panel["curves"]:
        line = _draw_curve(axes, curve, panel["sideways"])
        if curve["label"] and curve["kind"] != "fit":
            line.set_label(curve["label"])
            named[curve["label"]] = line
    for caveat in panel["caveats"]:
        look = _marker(caveat["marker"])
        (named[caveat["label"]],) = axes.plot(caveat["x"], caveat["y"], color=caveat["colour"], linestyle="none", label=caveat["label"], **look)
    for level in panel["lines"]:
        across = axes.axvline if panel["sideways"] else axes.axhline
        across(level, color=MUTED, linewidth=0.6, linestyle="dashdot", zorder=1.5)
    return named


def _draw_frame(axes: Axes, panel: Json, width: float) -> None:
    x, y = panel["x"], panel["y"]
    axes.set(xscale=x["scale"], yscale=y["scale"])
    if y["names"] is not None:
        axes.set_yticks(range(len(y["names"])), y["names"], parse_math=False)
    axes.set(xlim=x["limits"], ylim=y["limits"], axisbelow=True)
    for axis, described in ((axes.xaxis, x), (axes.yaxis, y)):
        if described["scale"] == "log":
            _space_log_ticks(axis, described["limits"][1] / described["limits"][0])
    axes.set_xlabel(x["label"], fontsize=TEXT_POINTS, parse_math=False)
    axes.set_ylabel(_wrapped(y["label"], max(1.6, 0.6 * width)), fontsize=TEXT_POINTS, parse_math=False)
    axes.tick_params(which="both", labelsize=SMALL_POINTS)
    axes.grid(color=GRID, linewidth=0.6)

    above = 3.0
    for note in reversed(panel["notes"]):
        text = _wrapped(note["text"], 0.8 * width)
        axes.annotate(
            text, (0.5, 1), (0, above), xycoords="axes fraction", textcoords="offset points",
            ha="center", va="bottom", color=note["colour"], fontsize=SMALL_POINTS, parse_math=False,
        )
        above += 1.25 * SMALL_POINTS * (text.count("\n") + 1)
    axes.set_title(_wrapped(panel["title"], 0.8 * width), fontsize=TEXT_POINTS, pad=above + 2, parse_math=False)


def _space_log_ticks(axis: Any, ratio: float) -> None:
    """On a short log axis, matplotlib's own labels run into each other."""
    axis.set_minor_formatter(NullFormatter())
    if ratio < 200:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if ratio > 6 else AutoLocator())
        axis.set_major_formatter("{x:g}")


def _draw_curve(axes: Axes, curve: Json, is_sideways: bool) -> Line2D:
    x, y, low, high = (np.array(curve[name], dtype=float) for name in ("x", "y", "low", "high"))
    colour, has_interval = curve["colour"], np.isfinite(low + high)
    if curve["kind"] == "band" and has_interval.sum() > 1:
        axes.fill_between(x[has_interval], low[has_interval], high[has_interval], color=colour, alpha=0.16, linewidth=0)
    elif has_interval.any():
        bars, places = (axes.hlines, y) if is_sideways else (axes.vlines, x)
        bars(places[has_interval], low[has_interval], high[has_interval], colors=colour, linewidth=0.8)

    look: Json = {"color": colour, "linewidth": 0.6 if curve["kind"] == "fit" else 0.9, "linestyle": "solid"}
    if curve["dashes"]:
        look["linestyle"] = (0, curve["dashes"])
    if curve["outline"]:
        axes.plot(*zip(*curve["outline"]), **look)
    if curve["kind"] == "steps" or not curve["joined"]:
        look["linestyle"] = "none"
    return axes.plot(x, y, **look, **_marker(curve["marker"]))[0]


def _marker(marker: Optional[Json]) -> Json:
    if marker is None:
        return {}
    corners = np.array(marker["corners"] + marker["corners"][:1])
    # Matplotlib scales a path so that its farthest coordinate is half the marker's size.
    size = 2 * np.abs(corners).max()
    return {"marker": Path(corners, closed=True), "markersize": size, "markeredgewidth": 0.8, "markerfacecolor": None if marker["filled"] else "none"}
