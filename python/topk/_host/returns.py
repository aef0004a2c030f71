"""Turns what models return into arrays, and refuses what could be misread."""

import warnings
from typing import Any, Optional

import numpy as np

from .mistakes import Mistake


def as_reals(result: Any) -> "Optional[np.ndarray[Any, Any]]":
    """None and masked entries become NaN."""
    try:
        array = np.asarray(result)
        if array.dtype.kind in "cSU":
            return None
        return np.where(np.ma.getmaskarray(result), np.nan, array.astype("<f8")) if np.ma.is_masked(result) else array.astype("<f8")
    except (TypeError, ValueError):
        return None


def labels_of(result: Any) -> Any:
    """The index of a pandas Series, or None."""
    index = getattr(result, "index", None)
    return index if hasattr(index, "is_monotonic_increasing") and getattr(result, "ndim", 0) == 1 else None


def in_order_of_labels(result: Any, is_required: bool = True) -> Any:
    """A Series that was sorted or grouped still says by its index which number is whose."""
    labels = labels_of(result)
    if labels is None or labels.is_monotonic_increasing:
        return result
    places = np.asarray(labels)
    if places.dtype.kind in "iuf" and np.array_equal(np.sort(places), np.arange(len(places))):
        return np.asarray(result)[np.argsort(places)]
    if places.dtype.kind in "iuf" and is_required:
        raise Mistake(f"returned a Series whose index is neither in order nor the numbers 0 to {len(places) - 1}. Return an array, item by item")
    return result


def extra(name: object, value: Any) -> "np.ndarray[Any, Any]":
    if hasattr(value, "columns") and hasattr(value, "sort_index"):
        raise Mistake(f"returned the extra '{name}' as a table, whose labels would be lost. Return an array, item by item")
    values = as_reals(in_order_of_labels(value, is_required=False))
    if values is None:
        raise Mistake(f"returned the extra '{name}', which is neither a number nor an array of numbers")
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
        both = np.array(np.broadcast_arrays(a, b), dtype=float)
    except (TypeError, ValueError):
        raise Mistake("must return a, b: two arrays of one length, with the ends of the pairs. Split a list of pairs in two") from None
    if not np.all((both == np.floor(both)) & (np.abs(both) < 2**31)):
        raise Mistake("returned an item that is not a whole number")
    if np.shape(a) == np.shape(b) == (2,) and both[0, 1] != both[1, 0]:
        question_two_by_two(result, a)
    return both.astype("<i4").tobytes()


def question_two_by_two(result: Any, first: Any) -> None:
    """Two pairs have the shape of a, b with two entries each, and mean other edges."""
    if isinstance(result, (list, set, tuple)) and isinstance(first, tuple):
        if not isinstance(result, tuple):
            raise Mistake(f"returned {result}, which may be two pairs or a, b. Return a, b as two lists or arrays")
    elif isinstance(result, tuple):
        return
    warnings.warn("a 2 by 2 result was read as the rows a and b, and not as two pairs. Return a, b as two lists or arrays", stacklevel=1)
