"""Runs and loads studies through the `topk` command, which computes every number."""

import contextlib
import functools
import json
import os
import shutil
import subprocess
import sys
import tempfile
import warnings
import weakref
from typing import TYPE_CHECKING, Any, Dict, Iterator, List, Mapping, Optional, Tuple, Union

from . import command, plot_flags

if TYPE_CHECKING:
    import pandas as pd

    from .figures import Figure

Path = Union[str, "os.PathLike[str]"]

DONE, OUT_OF_TIME = 0, 3
SOURCE_FLAGS = ("store", "server", "join")


class TopKError(Exception):
    """The command failed. If it wrote a report all the same, as it does after failed trials, `results` has that."""

    def __init__(self, message: str, results: "Optional[Results]" = None) -> None:
        super().__init__(message)
        self.results = results


class Results:
    """A study's report, in the folder `folder`. Each table is read when it is first asked for, and needs pandas."""

    def __init__(self, out: Optional[Path], flags: Mapping[str, Any]) -> None:
        self.folder = os.path.abspath(out) if out is not None else tempfile.mkdtemp(prefix="topk-results-")
        if out is None:
            weakref.finalize(self, shutil.rmtree, self.folder, ignore_errors=True)
        self._source = _arguments({name: value for name, value in flags.items() if name in SOURCE_FLAGS})
        self._working_folder = os.getcwd()

    @functools.cached_property
    def manifest(self) -> Dict[str, Any]:
        with open(os.path.join(self.folder, "manifest.json"), encoding="utf-8") as file:
            return dict(json.load(file))

    @property
    def name(self) -> str:
        return str(self.manifest["study"]["name"])

    @property
    def is_complete(self) -> bool:
        """Whether no trial is missing."""
        return bool(self.manifest["complete"])

    @functools.cached_property
    def summary(self) -> "pd.DataFrame":
        return _table(os.path.join(self.folder, "summary.csv"))

    @functools.cached_property
    def thresholds(self) -> "pd.DataFrame":
        return _table(os.path.join(self.folder, "thresholds.csv"))

    @functools.cached_property
    def paired(self) -> "pd.DataFrame":
        return _table(os.path.join(self.folder, "paired.csv"))

    @functools.cached_property
    def timing(self) -> "pd.DataFrame":
        if "timing.csv" not in self.manifest["files"]:
            raise TopKError(f"The study {self.name!r} has no running times. Add 'seconds' to its metrics.")
        return _table(os.path.join(self.folder, "timing.csv"))

    @functools.cached_property
    def trials(self) -> "pd.DataFrame":
        """Exported from the store now, which must still have the definition that the other tables are of."""
        with tempfile.TemporaryDirectory(prefix="topk-trials-") as folder:
            path = os.path.join(folder, "trials.csv")
            arguments = ["export", f"--out={path}", f"--definition={self.manifest['fingerprint']}", *self._source, "--", self.name]
            code, said = _execute(arguments, shows=False, folder=self._working_folder)
            if code != DONE:
                raise TopKError(said)
            return _table(path)

    def plot(self, **choices: Any) -> "Figure":
        """The figure of `topk plot`, from the store as it is now. It needs matplotlib.

        `choices` are the command's flags, as in plot(y="l2", where={"n": [50, 100]}, rename={"mle": "MLE"}, line=0.1, y_scale="log").
        """
        from . import figures

        with tempfile.TemporaryDirectory(prefix="topk-plot-") as folder:
            path = os.path.join(folder, "figure.json")
            arguments = ["plot", f"--out={path}", *plot_flags.arguments(choices), *self._source, "--", self.name]
            code, said = _execute(arguments, shows=False, folder=self._working_folder)
            if code != DONE:
                raise TopKError(_cause(said))
            with open(path, encoding="utf-8") as file:
                described = json.load(file)
        if described["fingerprint"] != self.manifest["fingerprint"]:
            raise TopKError(f"The store now has another definition of {self.name!r} than these results. Call topk.load to get its results.")
        _repeat_warnings(said)
        return figures.draw(described)

    def __repr__(self) -> str:
        return f"<topk.Results of {self.name!r}{'' if self.is_complete else ', incomplete'}: summary, thresholds, paired, trials>"


def run(study: Union[Path, Mapping[str, Any]], *, out: Optional[Path] = None, progress: bool = True, **flags: Any) -> Results:
    """Starts, resumes or extends a study. After an interruption, the same call goes on from what is stored.

    `study` is a study file, or its keys as a dict, whose files are then relative to the working folder.
    `flags` are those of `topk run`, such as store="other.db", threads=4 or retry_failed=True. Without `out`, the report is temporary.
    """
    results = Results(out, flags)
    with _as_file(study) as path:
        code, said = _execute(["run", f"--out={results.folder}", *_arguments(flags), "--", path], shows=progress)
    has_reported = f"Wrote {results.folder}" in said
    if code not in (DONE, OUT_OF_TIME) or not has_reported:
        raise TopKError(_cause(said), results if has_reported else None)
    return results


def load(name: str, *, out: Optional[Path] = None, **flags: Any) -> Results:
    """The results of a stored study, finished or not. `flags` are those of `topk report`: store, server or join."""
    results = Results(out, flags)
    code, said = _execute(["report", f"--out={results.folder}", *_arguments(flags), "--", name], shows=False)
    if code != DONE:
        raise TopKError(_cause(said))
    _repeat_warnings(said)
    return results


def _repeat_warnings(said: str) -> None:
    for line in said.splitlines():
        if line.startswith("warning: "):
            warnings.warn(line.partition(" ")[2], stacklevel=3)


def _arguments(flags: Mapping[str, Any]) -> List[str]:
    given = {f"--{name.replace('_', '-')}": value for name, value in flags.items() if value is not None and value is not False}
    return [flag if value is True else f"{flag}={value}" for flag, value in given.items()]


def _cause(said: str) -> str:
    return said.partition("error: ")[2].strip() or said.strip()


def _advice_on_function(function: Any) -> str:
    """A function in memory may depend on state that no file holds, so its stored results could not be told from those of an edited one."""
    name = getattr(function, "__name__", "")
    if not name.isidentifier():
        name = "my_model"
    return (
        f"A study cannot hold the function {name} itself: topk runs models from a file, whose hash tells their results apart. "
        f"Define it under @topk.estimator (or its kind's decorator) in a file that does not call topk.run, such as models.py. "
        f'Then write "code": "models.py" and "estimators": ["{name.replace("_", "-")}"]. In a notebook, start its cell with %%writefile models.py.'
    )


def _plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if callable(value):
        raise TopKError(_advice_on_function(value))
    return value.tolist() if hasattr(value, "tolist") else list(value)


@contextlib.contextmanager
def _as_file(study: Union[Path, Mapping[str, Any]]) -> Iterator[str]:
    if not isinstance(study, Mapping):
        yield os.fspath(study)
        return
    handle, path = tempfile.mkstemp(prefix=".topk-study-", suffix=".json", dir=".")
    try:
        with open(handle, "w", encoding="utf-8") as file:
            json.dump({"name": "study", **study}, file, default=_plain, indent=1, ensure_ascii=False)
        yield os.path.basename(path)
    finally:
        os.remove(path)


def _execute(arguments: List[str], shows: bool, folder: Optional[str] = None) -> Tuple[int, str]:
    """Returns the exit code, and what the command said. Its lines go through sys.stderr, which is all that a notebook shows."""
    lines = []
    with subprocess.Popen(
        [command.program(), *arguments], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
        encoding="utf-8", errors="replace", env=command.environment(), cwd=folder,
    ) as process:
        assert process.stderr is not None
        try:
            for line in process.stderr:
                lines.append(line)
                if shows:
                    print(line, end="", file=sys.stderr, flush=True)
        except KeyboardInterrupt:
            process.terminate()
            process.communicate()
            raise
    return process.returncode, "".join(lines)


def _table(path: str) -> "pd.DataFrame":
    try:
        import pandas as pd
    except ImportError as error:
        raise ImportError(f"Tables need pandas: install it, or read {path} yourself.") from error
    # Only an empty cell is missing: a model may be named `none` or `nan`.
    return pd.read_csv(path, float_precision="round_trip", keep_default_na=False, na_values=[""], low_memory=False)
