"""Python's debugger, on the command's terminal."""

import inspect
import os
import warnings
from typing import TYPE_CHECKING, Any, cast

from .channel import Channel

if TYPE_CHECKING:
    import pdb


class Debugger:
    """It is pdb's input and output too: what pdb writes is kept, and sent along when it asks for a line."""

    def __init__(self, channel: Channel) -> None:
        self.channel, self.said = channel, ""
        self.stops_at_breakpoints = False

    def breakpoint(self, *_: Any, **__: Any) -> None:
        if os.environ.get("PYTHONBREAKPOINT") == "0":
            return
        here = inspect.currentframe()
        if self.stops_at_breakpoints and here is not None:
            self.start().set_trace(here.f_back)
        else:
            warnings.warn("breakpoint() is skipped in a run, and stops in a replay", stacklevel=2)

    def examine(self, error: BaseException) -> None:
        self.said += f"{type(error).__name__}: {error}\n"
        session = self.start()
        session.reset()
        session.interaction(None, error.__traceback__)

    def start(self) -> "pdb.Pdb":
        import pdb

        session = pdb.Pdb(stdin=cast(Any, self), stdout=cast(Any, self), nosigint=True)
        session.use_rawinput = False
        return session

    def write(self, text: str) -> None:
        self.said += text

    def flush(self) -> None:
        pass

    def readline(self) -> str:
        self.channel.send({"prompt": self.said})
        self.said = ""
        answer = self.channel.receive()
        line = answer[0].get("line") if answer else None
        return "continue\n" if line is None or line.strip() in ("q", "quit", "exit") else f"{line}\n"
