"""Serves one compute thread. A frame is two lengths, a JSON header and arrays; each request gets one answer."""

import faulthandler
import inspect
import json
import linecache
import numbers
import os
import platform
import signal
import struct
import sys
import threading
import time
import traceback
import types
from typing import TYPE_CHECKING, Any, BinaryIO, Dict, List, Optional, Tuple

# It is imported at the first request, so that its absence gets an answer.
if TYPE_CHECKING:
    import numpy as np

Header = Dict[str, Any]
Answer = Tuple[Header, bytes]

LENGTHS = struct.Struct("<ii")
FIXED_ARGUMENTS = {
    "Estimator": ["data"],
    "Adversary": ["graph", "rng"],
    "Scores": ["n", "k", "delta"],
    "Graph": ["n", "p", "rng"],
    "Link": ["lead"],
    "Metric": ["result"],
}
SET_PARENT_DEATH_SIGNAL, SET_PIPE_SIZE = 1, 1031


class Mistake(Exception):
    """Something wrong with a model that is not an exception of its own."""


class AbsentExtra(KeyError):
    """A metric that needs an extra is not defined for an estimator without it."""


class Extras(Dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        raise AbsentExtra(name)


class Data:
    """What an estimator sees. Its arrays are its own, so it may change them."""

    def __init__(self, header: Header, edges: Tuple[Any, Any, Any], share: Any) -> None:
        self.n, self.L, self.k, self._seed = header["n"], header["L"], header["k"], header["seed"]
        self.a, self.b, self.weight = (array.copy() for array in edges)
        self.share = share.copy()

    def __getattr__(self, name: str) -> Any:
        if name != "rng":
            raise AttributeError(f"data has no '{name}'; it has n, L, k, a, b, share, weight and rng")
        self.rng = np.random.default_rng(self._seed)
        return self.rng


class Host:
    def __init__(self) -> None:
        self.functions: Dict[Tuple[str, str, str], Any] = {}
        self.edges: Dict[int, Tuple[Any, Any, Any]] = {}
        self.api = types.ModuleType("topk")

    def start(self, header: Header, source: bytes) -> Answer:
        global np
        import numpy as np

        sys.modules["topk"] = self.api
        exec(source, self.api.__dict__)
        return {"runtimes": [f"python {platform.python_version()}", f"numpy {np.__version__}"]}, b""

    def load(self, header: Header, source: bytes) -> Answer:
        text, name = source.decode(), header["file"]
        linecache.cache[name] = (len(text), None, text.splitlines(True), name)
        module = sys.modules[f"topk_{header['id']}"] = types.ModuleType(f"topk_{header['id']}")
        self.api._models.clear()
        exec(compile(text, name, "exec", dont_inherit=True), module.__dict__)
        for model in self.api._models:
            self.functions[header["id"], model["role"], model["function"].__name__] = model["function"]
        return {"models": [describe(model) for model in self.api._models]}, b""

    def estimate(self, header: Header, payload: bytes) -> Answer:
        count, slot = header["edges"], header["slot"]
        if len(payload) > 8 * count or count == 0:
            self.edges[slot] = (*ends(payload, count, 16 * count), np.frombuffer(payload, "<f8", count, 8 * count))
        result = self.call(header, Data(header, self.edges[slot], np.frombuffer(payload, "<f8", count)))
        if not (isinstance(result, tuple) and len(result) == 2 and isinstance(result[1], dict)):
            return {}, reals(result)
        extras = {str(name): extra(name, value) for name, value in result[1].items()}
        lengths = {name: len(values) if values.ndim else None for name, values in extras.items()}
        return {"extras": lengths}, b"".join(values.tobytes() for values in extras.values()) + reals(result[0])

    def add_edges(self, header: Header, payload: bytes) -> Answer:
        a, b = ends(payload, len(payload) // 8, 0)
        graph = types.SimpleNamespace(n=header["n"], p=float(header["p"]), a=a, b=b)
        return {}, pairs(self.call(header, graph, np.random.default_rng(header["seed"])))

    def scores(self, header: Header, payload: bytes) -> Answer:
        if header["seed"] is not None:
            header["parameters"]["rng"] = np.random.default_rng(header["seed"])
        return {}, reals(self.call(header, header["n"], header["k"], float(header["delta"])))

    def edges_of(self, header: Header, payload: bytes) -> Answer:
        return {}, pairs(self.call(header, header["n"], float(header["p"]), np.random.default_rng(header["seed"])))

    def chances(self, header: Header, payload: bytes) -> Answer:
        return {}, reals(self.call(header, np.frombuffer(payload, "<f8").copy()), each="lead")

    def measure(self, header: Header, payload: bytes) -> Answer:
        lengths = [header["n"], header["n"], *(1 if length is None else length for length in header["extras"].values())]
        truth, estimate, *arrays = np.split(np.frombuffer(payload, "<f8").copy(), np.cumsum(lengths)[:-1])
        extras = Extras((name, float(array[0]) if length is None else array) for (name, length), array in zip(header["extras"].items(), arrays))
        result = types.SimpleNamespace(truth=truth, estimate=estimate, k=header["k"], log_scale=header["log_scale"], extras=extras)
        try:
            value = as_reals(self.call(header, result))
        except AbsentExtra:
            value = as_reals(None)
        if value is None or value.ndim != 0:
            raise Mistake("must return one number, or None where it is not defined")
        return {}, value.tobytes()

    def call(self, header: Header, *arguments: Any) -> Any:
        return self.functions[header["id"], header["role"], header["name"]](*arguments, **header["parameters"])


def describe(model: Header) -> Header:
    function, fixed = model["function"], FIXED_ARGUMENTS[model["role"]]
    line = getattr(getattr(inspect.unwrap(function), "__code__", None), "co_firstlineno", 1)
    signature = inspect.signature(function).parameters.values()
    named = [each for each in signature if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    if len(named) < len(fixed):
        raise Mistake(f"{function.__name__} must take ({', '.join(fixed)})", line)
    is_random = model["role"] == "Scores" and any(each.name == "rng" for each in named[len(fixed):])
    parameters = [
        {"name": each.name, "required": each.default is each.empty, "default": plain(each.default), "real": isinstance(each.default, float)}
        for each in named[len(fixed):]
        if not (is_random and each.name == "rng")
    ]
    facts = {key: value for key, value in model.items() if key != "function"}
    return {**facts, "name": function.__name__, "line": line, "parameters": parameters, "random": is_random}


def plain(value: Any) -> Any:
    if isinstance(value, (bool, str)):
        return value
    return float(value) if isinstance(value, numbers.Real) and -1e18 < float(value) < 1e18 else None


def ends(payload: bytes, count: int, offset: int) -> Tuple[Any, Any]:
    both = np.frombuffer(payload, "<i4", 2 * count, offset).astype(np.intp)
    return both[:count], both[count:]


def as_reals(result: Any) -> "Optional[np.ndarray[Any, Any]]":
    """None becomes NaN."""
    try:
        array = np.asarray(result)
        return None if array.dtype.kind in "cSU" else array.astype("<f8")
    except (TypeError, ValueError):
        return None


def extra(name: object, value: Any) -> "np.ndarray[Any, Any]":
    values = as_reals(value)
    if values is None or values.ndim > 1:
        raise Mistake(f"returned the extra '{name}', which is neither a number nor a flat array of numbers")
    return values


def reals(result: Any, each: str = "item") -> bytes:
    if result is None:
        raise Mistake("returned nothing; is a `return` missing?")
    values = as_reals(result)
    if values is None:
        raise Mistake(f"returned a {type(result).__name__} that does not hold real numbers")
    if values.ndim != 1:
        raise Mistake(f"returned an array of shape {values.shape}, and must return one number for each {each}")
    return values.tobytes()


def pairs(result: Any) -> bytes:
    try:
        a, b = result
        both = np.array(np.broadcast_arrays(a, b), dtype=float).ravel()
    except (TypeError, ValueError):
        raise Mistake("must return a, b: two arrays of one length, with the ends of the pairs") from None
    if not np.all((both == np.floor(both)) & (np.abs(both) < 2**31)):
        raise Mistake("returned an item that is not a whole number")
    return both.astype("<i4").tobytes()


def failure(error: BaseException, file: str) -> Header:
    """Keeps to the user's own frames, which are the same on every machine."""
    if isinstance(error, Mistake):
        return {"mistake": error.args[0], "line": error.args[1] if len(error.args) > 1 else None}
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file][-8:]
    lines: List[str] = [f'  File "{file}", line {frame.lineno}, in {frame.name}\n    {frame.line}' for frame in frames]
    own_syntax = error if isinstance(error, SyntaxError) and error.filename == file else None
    return {
        "error": f"{type(error).__name__}: {own_syntax.msg if own_syntax else error}",
        "line": own_syntax.lineno if own_syntax else frames[-1].lineno if frames else None,
        "traceback": "\n".join(["Traceback (most recent call last):", *lines]) if lines else "",
        "lacks": isinstance(error, ImportError),
        "exhausted": isinstance(error, MemoryError),
    }


def end_with_parent() -> None:
    """The kernel's signal works even while a model holds the interpreter's lock; the thread is for other systems."""
    parent = os.getppid()
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)

    def watch() -> None:
        if sys.platform == "win32":
            import _winapi

            _winapi.WaitForSingleObject(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent), _winapi.INFINITE)
        while sys.platform != "win32" and os.getppid() == parent:
            time.sleep(0.5)
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


def take_pipes() -> Tuple[BinaryIO, BinaryIO]:
    """Leaves models an empty input, and sends what they print to the error stream."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if sys.platform == "linux":
        import contextlib
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(requests, SET_PIPE_SIZE, 1 << 18)
    return requests, answers


def main() -> None:
    # Ctrl-C and a batch queue's signals are for the parent, which must not take them for a crash.
    for name in ["SIGINT", "SIGTERM", "SIGUSR1", "SIGUSR2"]:
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)
    end_with_parent()
    faulthandler.enable()
    requests, answers = take_pipes()
    answers.write(b"\0topk\0")
    answers.flush()
    host = Host()
    while len(lengths := requests.read(LENGTHS.size)) == LENGTHS.size:
        header_length, payload_length = LENGTHS.unpack(lengths)
        header, payload = json.loads(requests.read(header_length).decode()), requests.read(payload_length)
        try:
            answer, arrays = getattr(host, header["do"])(header, payload)
        except BaseException as error:
            answer, arrays = failure(error, header.get("file", "")), b""
        text = json.dumps(answer).encode() if answer else b"{}"
        answers.write(LENGTHS.pack(len(text), len(arrays)) + text + arrays)
        answers.flush()
    os._exit(0)


main()
