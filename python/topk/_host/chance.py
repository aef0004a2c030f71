"""Keeps a trial a function of its seed, whichever generator its code draws from."""

import pickle
import random
import types
from typing import Any, Callable, Iterable, List, Set

import numpy as np

SEEDING_NAMES = {"seed", "default_rng", "RandomState", "Random", "manual_seed"}


class Chance:
    def __init__(self) -> None:
        self.seed, self.generators_made = 0, 0
        self.kept: List[Any] = []
        # NumPy asks this for the seed of a generator that is given none. Its public functions stay as they are, since Numba knows them by identity.
        vars(np.random.bit_generator)["randbits"] = self.bits_for_a_generator
        self.start(0)

    def start(self, seed: int) -> None:
        self.seed, self.generators_made = seed, 0
        random.seed(seed)
        np.random.seed(random.getrandbits(32))

    def bits_for_a_generator(self, count: int) -> int:
        self.generators_made += 1
        return random.Random(f"{self.seed} {self.generators_made}").getrandbits(count)

    def watch(self, values: Iterable[Any]) -> None:
        """A generator that outlives a call would make each trial depend on those before it."""
        kinds = (np.random.Generator, np.random.RandomState, random.Random)
        is_seeded_here = {id(np.random.mtrand._rand), id(vars(random)["_inst"])}
        self.kept = [value for value in values if type(value) in kinds and id(value) not in is_seeded_here]

    def state(self, with_global: bool) -> bytes:
        everything = [self.kept, *([self.generators_made, random.getstate(), np.random.get_state()] if with_global else [])]
        return pickle.dumps(everything) if self.kept or with_global else b""


def code_within(code: types.CodeType) -> Iterable[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from code_within(constant)


def code_of(function: Callable[..., Any]) -> List[types.CodeType]:
    """Its own, and that of the functions of its file that it names."""
    found: List[types.CodeType] = []
    waiting, home = [function], getattr(function, "__globals__", {})
    while waiting:
        code = getattr(waiting.pop(), "__code__", None)
        if isinstance(code, types.CodeType) and code not in found:
            parts = list(code_within(code))
            found.extend(parts)
            named = [home.get(name) for part in parts for name in part.co_names]
            waiting.extend(each for each in named if isinstance(each, types.FunctionType) and each.__globals__ is home)
    return found


def seeds_a_generator(function: Callable[..., Any]) -> bool:
    names: Set[str] = {name for code in code_of(function) for name in code.co_names}
    return bool(names & SEEDING_NAMES)
