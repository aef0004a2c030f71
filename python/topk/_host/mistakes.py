"""What can be wrong with a model, and where in the user's files."""

import os
import traceback
from typing import Any, Dict, Optional


class Mistake(Exception):
    """Something wrong with a model that is not an exception of its own."""


class Places:
    """Names files as the study does, so that a cause reads the same on every machine."""

    def __init__(self, script: str = "", folder: str = "") -> None:
        self.script, self.prefix = script, os.path.join(folder, "") if folder else ""

    def name_of(self, file: str) -> Optional[str]:
        """None unless it is one of the user's."""
        if self.prefix and file.startswith(self.prefix):
            return file[len(self.prefix):].replace(os.sep, "/")
        return file if file == self.script else None

    def plain(self, message: object) -> str:
        return str(message).replace(self.prefix, "") if self.prefix else str(message)


def failure(error: BaseException, places: Places) -> Dict[str, Any]:
    if isinstance(error, Mistake):
        return {"mistake": error.args[0], "line": error.args[1] if len(error.args) > 1 else None}
    frames = [(name, frame) for frame in traceback.extract_tb(error.__traceback__) if (name := places.name_of(frame.filename))][-8:]
    lines = [f'  File "{name}", line {frame.lineno}, in {frame.name}\n    {frame.line}' for name, frame in frames]
    file, line = (frames[-1][0], frames[-1][1].lineno) if frames else (None, None)
    message: object = error
    if isinstance(error, SyntaxError) and places.name_of(error.filename or ""):
        file, line, message = places.name_of(error.filename or ""), error.lineno, error.msg
    return {
        "error": f"{type(error).__name__}: {places.plain(message)}{advice(error, places)}",
        "file": file,
        "line": line,
        "traceback": "\n".join(["Traceback (most recent call last):", *lines]) if lines else "",
        "lacks": isinstance(error, ImportError),
        "exhausted": isinstance(error, MemoryError),
    }


def advice(error: BaseException, places: Places) -> str:
    is_of_an_absolute_path = isinstance(error, OSError) and os.path.isabs(places.plain(error.filename or ""))
    if isinstance(error, FileNotFoundError) and not is_of_an_absolute_path:
        return "\nCode runs in a private copy of its project. List a data file under 'files' in the study, and it is there too."
    return ""
