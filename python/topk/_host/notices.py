"""Collects the warnings of each call."""

import inspect
import warnings
from typing import Any, Dict, List

from .mistakes import Places

MOST_OF_A_CALL, MOST_CHARACTERS = 5, 300


class Notices:
    def __init__(self, places: Places) -> None:
        self.places = places
        self.model_place = ""
        self.by_place: Dict[str, str] = {}
        # Last, so that Python's filters and the user's own come first.
        warnings.filterwarnings("always", append=True)
        warnings.showwarning = self.note

    def note(self, message: Any, category: Any, *_: Any, **__: Any) -> None:
        """Under the innermost line of the user's code, which may not be the one that warns."""
        frame = inspect.currentframe()
        while frame is not None and not self.places.name_of(frame.f_code.co_filename):
            frame = frame.f_back
        place = self.model_place if frame is None else f"{self.places.name_of(frame.f_code.co_filename)}:{frame.f_lineno}:"
        if len(self.by_place) < MOST_OF_A_CALL:
            self.by_place.setdefault(place, f"{place} {category.__name__}: {self.places.plain(message)}"[:MOST_CHARACTERS])

    def take(self) -> List[str]:
        taken, self.by_place = list(self.by_place.values()), {}
        return taken
