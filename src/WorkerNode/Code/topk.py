"""Marks the functions of a study's code as models."""

from typing import Any, Callable, Dict, List, Optional

Function = Callable[..., Any]

_models: List[Dict[str, Any]] = []


def _mark(function: Function, role: str, **facts: Any) -> Function:
    _models.append({"function": function, "role": role, **facts})
    return function


def estimator(function: Optional[Function] = None, *, graph: str = "full", log_scale: bool = False) -> Any:
    """f(data, **parameters) returns a number for each item, higher for better, and optionally a dict of extras."""
    if graph not in ("full", "original", "reweighted") or isinstance(function, str):
        raise ValueError('write graph="full", graph="original" or graph="reweighted"')
    if function is None:
        return lambda later: estimator(later, graph=graph, log_scale=log_scale)
    return _mark(function, "Estimator", graph=graph, log_scale=bool(log_scale))


def adversary(function: Optional[Function] = None) -> Any:
    """f(graph, rng, **parameters) returns two arrays: the ends of the pairs to add."""
    return adversary if function is None else _mark(function, "Adversary")


def scores(function: Optional[Function] = None) -> Any:
    """f(n, k, delta, **parameters) returns n true scores that never rise. With an argument rng, each replicate draws its own."""
    return scores if function is None else _mark(function, "Scores")


def graph(function: Optional[Function] = None) -> Any:
    """f(n, p, rng, **parameters) returns two arrays: the ends of the pairs that are compared."""
    return graph if function is None else _mark(function, "Graph")


def link(function: Optional[Function] = None) -> Any:
    """f(lead, **parameters) returns the chance of a win at each of an array of leads."""
    return link if function is None else _mark(function, "Link")


def metric(function: Optional[Function] = None, *, stand_ins: bool = False) -> Any:
    """f(result, **parameters) returns a number, or None. With stand_ins it is also taken where no MLE exists."""
    if function is None:
        return lambda later: metric(later, stand_ins=stand_ins)
    return _mark(function, "Metric", stand_ins=bool(stand_ins))
