"""Marks functions as models. Each stays the plain function that it was."""

from typing import Any, Callable, Dict, List, NamedTuple, Optional, TypeVar, overload

Function = TypeVar("Function", bound=Callable[..., Any])
Decorator = Callable[[Function], Function]


class Model(NamedTuple):
    function: Callable[..., Any]
    role: str
    facts: Dict[str, Any]


# Only the host listens, while it loads a study's code.
listeners: List[Callable[[Model], None]] = []


def _mark(function: Optional[Callable[..., Any]], role: str, **facts: Any) -> Any:
    if function is None:
        return lambda later: _mark(later, role, **facts)
    for listen in listeners:
        listen(Model(function, role, facts))
    return function


@overload
def estimator(function: Function) -> Function: ...
@overload
def estimator(*, graph: str = "full", log_scale: bool = False) -> Decorator[Function]: ...
def estimator(function: Any = None, *, graph: str = "full", log_scale: bool = False) -> Any:
    """f(data, **parameters) returns a number for each item, higher for better, and optionally a dict of extras."""
    if graph not in ("full", "original", "reweighted") or isinstance(function, str):
        raise ValueError('write graph="full", graph="original" or graph="reweighted"')
    return _mark(function, "Estimator", graph=graph, log_scale=bool(log_scale))


@overload
def metric(function: Function) -> Function: ...
@overload
def metric(*, stand_ins: bool = False) -> Decorator[Function]: ...
def metric(function: Any = None, *, stand_ins: bool = False) -> Any:
    """f(result, **parameters) returns a number, or None. With stand_ins it is also taken where no MLE exists."""
    return _mark(function, "Metric", stand_ins=bool(stand_ins))


@overload
def sampler(function: Function) -> Function: ...
@overload
def sampler(*, sees_truth: bool = False) -> Decorator[Function]: ...
def sampler(function: Any = None, *, sees_truth: bool = False) -> Any:
    """f(arena, **parameters) calls arena.compare until it returns or the budget ends it. It may return a number for each item."""
    return _mark(function, "Sampler", sees_truth=bool(sees_truth))


class _Role:
    """A decorator that takes no options, with or without its brackets."""

    def __init__(self, role: str, meaning: str) -> None:
        self._role, self.__doc__ = role, meaning

    @overload
    def __call__(self, function: Function) -> Function: ...
    @overload
    def __call__(self) -> Decorator[Function]: ...
    def __call__(self, function: Any = None) -> Any:
        return _mark(function, self._role)


adversary = _Role("Adversary", "f(graph, rng, **parameters) returns the pairs to add as a, b and optionally count, or {'sets': [...]}.")
scores = _Role("Scores", "f(n, **parameters) returns n true scores, or a matrix of chances. It gets k, delta and rng if it asks for them.")
graph = _Role("Graph", "f(n, p, rng, **parameters) returns the compared pairs as a, b and optionally count, or {'sets': [...]}.")
link = _Role("Link", "f(lead, **parameters) returns the chance of a win at each of an array of leads.")
outcomes = _Role("Outcomes", "f(data, truth, rng, **parameters) turns the honest draw into a dict of rows: a, b, share, and optionally more.")
