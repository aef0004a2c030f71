"""Reads a model's parameters, and gives the words of a study file their meaning in Python."""

import inspect
import numbers
import re
import sys
from typing import Any, Dict, Iterable, List, Optional, Tuple

from ..decorators import Model
from .chance import code_of, seeds_a_generator
from .mistakes import Mistake, Places

FIXED_ARGUMENTS = {
    "Estimator": ["data"],
    "Adversary": ["graph", "rng"],
    "Scores": ["n"],
    "Graph": ["n", "p", "rng"],
    "Link": ["lead"],
    "Metric": ["result"],
    "Outcomes": ["data", "truth", "rng"],
    "Sampler": ["arena"],
}
ASKED_BY_SCORES = ("k", "delta", "rng")
MEANINGS: List[Dict[str, Any]] = [{"true": True, "false": False}, {"none": None}]
TEXT_HINTS = {"str", "Optional[str]", "str|None", "None|str"}
UNCLEAR_WORDS = {"no", "off"}


class Signature:
    def __init__(self, model: Model, source: str) -> None:
        self.model, self.source, self.function = model, source, model.function
        inner = inspect.unwrap(self.function)
        self.code = getattr(inner, "__code__", None)
        self.line = getattr(self.code, "co_firstlineno", 1)
        self.seeds_a_generator = seeds_a_generator(inner)
        self.words = {word.lower() for code in code_of(inner) for word in texts_in(code.co_consts)}

        fixed = FIXED_ARGUMENTS[model.role]
        named = [each for each in parameters_of(self.function) if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
        if len(named) < len(fixed):
            raise Mistake(f"{self.function.__name__} must take ({', '.join(fixed)})", self.line)
        others = {each.name: each for each in named[len(fixed):]}

        # In a study with a gap, scores may take k and delta as their second and third arguments, under any names.
        second_and_third = list(others)[:2] if model.role == "Scores" else []
        is_by_place = len(second_and_third) == 2 and "rng" not in second_and_third and second_and_third[0] != "delta"
        self.by_place = second_and_third if is_by_place else []
        may_ask = [*self.by_place, "rng"] if is_by_place else others
        self.asked = [name for name in others if model.role == "Scores" and name in ASKED_BY_SCORES and name in may_ask]
        self.is_random = "rng" in self.asked
        self.parameters = {name: each for name, each in others.items() if name not in self.asked}

    def top_and_gap(self, k: int, delta: Optional[float]) -> Tuple[List[Any], Dict[str, Any]]:
        """What scores get of the cell, by place and by name."""
        if self.by_place and delta is not None:
            return [k, float(delta)], {}
        cell = {"k": k or None, "delta": None if delta is None else float(delta)}
        declared = {each.name: each for each in parameters_of(self.function)}
        for name in self.asked:
            if name in cell and cell[name] is None and declared[name].default is inspect.Parameter.empty:
                raise Mistake(f"takes {name}, and the grid has no '{name}'")
        return [], {name: value for name, value in cell.items() if name in self.asked and value is not None}

    def describe(self, places: Places) -> Dict[str, Any]:
        parameters = [
            {
                "name": each.name, "required": each.default is each.empty and each.name not in self.by_place, "default": plain(each.default),
                "real": isinstance(each.default, float), "text": asks_for_text(each),
            }
            for each in self.parameters.values()
        ]
        file = places.name_of(getattr(self.code, "co_filename", ""))
        described = {"role": self.model.role, "name": self.function.__name__, "file": file, "line": self.line}
        return {**self.model.facts, **described, "parameters": parameters, "random": self.is_random}

    def arguments(self, given: Dict[str, Any]) -> Dict[str, Any]:
        return {name: self.meaning(self.parameters[name], value) if isinstance(value, str) else value for name, value in given.items()}

    def meaning(self, parameter: inspect.Parameter, word: str) -> Any:
        """Any word is true in Python. One stays a word where the code asks for text, or compares with that very word."""
        if isinstance(parameter.default, str) or parameter.annotation in (str, "str"):
            return word
        for meanings in MEANINGS:
            if word.lower() in meanings and self.words.isdisjoint(meanings):
                return meanings[word.lower()]
        is_unclear = word.lower() in UNCLEAR_WORDS and not any(f"{quote}{each}{quote}" in self.source for quote in "'\"" for each in (word, "yes", "on"))
        if is_unclear:
            raise Mistake(f"would get {parameter.name} as the word '{word}', which is true in Python. Write false, or give it the hint `str`")
        return word


def asks_for_text(parameter: inspect.Parameter) -> bool:
    """By a hint that allows words and no numbers, such as str, Optional[str] or Literal["1.10"]."""
    hint = "str" if parameter.annotation is str else str(parameter.annotation).replace("typing.", "").replace(" ", "")
    return hint in TEXT_HINTS or re.fullmatch(r"""Literal\[(['"][^'"]*['"],?)+\]""", hint) is not None


def parameters_of(function: Any) -> Iterable[inspect.Parameter]:
    options: Dict[str, Any] = {}
    if sys.version_info >= (3, 14):
        import annotationlib

        # A hint may name a type that is imported only for type checkers.
        options["annotation_format"] = annotationlib.Format.FORWARDREF
    return inspect.signature(function, **options).parameters.values()


def texts_in(constants: Iterable[Any]) -> Iterable[str]:
    for constant in constants:
        if isinstance(constant, str):
            yield constant
        elif isinstance(constant, (tuple, frozenset)):
            yield from texts_in(constant)


def plain(value: Any) -> Any:
    if isinstance(value, (bool, str)):
        return value
    return float(value) if isinstance(value, numbers.Real) and -1e18 < float(value) < 1e18 else None
