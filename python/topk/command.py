"""Finds and starts the `topk` command."""

import os
import shutil
import subprocess
import sys
from typing import Dict, NoReturn

BUNDLED = os.path.join(os.path.dirname(__file__), "_bin", "topk.exe" if sys.platform == "win32" else "topk")


def program() -> str:
    """The wheel's own, or else the one on the path."""
    found = BUNDLED if os.path.isfile(BUNDLED) else shutil.which("topk")
    if found is None:
        raise FileNotFoundError("This copy of the package has no `topk` command, and there is none on the path. Install the wheel for your platform.")
    return found


def environment() -> Dict[str, str]:
    """A study's code runs in this Python, unless TOPK_PYTHON names another."""
    return {**os.environ, "TOPK_PYTHON": os.environ.get("TOPK_PYTHON") or sys.executable}


def main() -> NoReturn:
    """The wheel's `topk` command. It becomes that program where it can, so that signals reach it."""
    if sys.platform == "win32":
        import signal

        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call([BUNDLED, *sys.argv[1:]], env=environment()))
    os.execve(BUNDLED, [BUNDLED, *sys.argv[1:]], environment())
