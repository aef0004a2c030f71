"""What models are given. NumPy is imported late, so that the host can say when it is missing."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Callable, Dict, Iterator, List, Mapping, NamedTuple, Optional, Sequence

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Reals = NDArray[np.float64]
    Items = NDArray[np.intp]


class Ranking(NamedTuple):
    """A whole set, best first, that was seen `times` times. The items after the first `places` are the unranked rest."""

    items: "Items"
    places: int
    times: float
    weight: float


class Rankings:
    """A sequence of `Ranking`. For work on all at once, each of its fields is also an array here, and so is `size`."""

    def __init__(self, items: "Items", size: "Items", places: "Items", times: "Reals", weight: "Reals") -> None:
        self.size, self.places, self.times, self.weight = size, places, times, weight
        self._items, self._ends = items, size.cumsum()

    @cached_property
    def items(self) -> "Items":
        """A row for each ranking. Where sizes differ, it is a masked array."""
        import numpy as np

        is_there = np.arange(self.size.max(initial=2)) < self.size[:, None]
        table = np.zeros(is_there.shape, np.intp)
        table[is_there] = self._items
        if is_there.all():
            return table
        # The mask does not follow it into an index, so what it hides must not pass for an item.
        table[~is_there] = np.iinfo(np.intp).max
        masked: Items = np.ma.MaskedArray(table, ~is_there)  # type: ignore[no-untyped-call, unused-ignore]
        return masked

    def __len__(self) -> int:
        return len(self.size)

    def __getitem__(self, row: int) -> Ranking:
        items = self._items[self._ends[row] - self.size[row] : self._ends[row]]
        return Ranking(items, int(self.places[row]), float(self.times[row]), float(self.weight[row]))

    def __iter__(self) -> Iterator[Ranking]:
        return (self[row] for row in range(len(self)))


class Data:
    """What an estimator sees: for each edge its ends `a` and `b`, the `share` of its comparisons that `a` won, and a `weight`.

    A tie is half a win. `columns` and `items` hold what the study's own outcomes returned. In a study with no top, `k` is None.
    In a trial with sets, the edges are the pairs that its `rankings` imply.
    """

    def __init__(self, n: int, L: int, k: Optional[int], a: "Items", b: "Items", share: "Reals", weight: "Reals", seed: int = 0) -> None:
        self.n, self.L, self.k, self.a, self.b, self.share, self.weight = n, L, k, a, b, share, weight
        self.columns: Dict[str, Reals] = {}
        self.items: Dict[str, Reals] = {}
        self._seed, self._rows = seed, len(share)
        self._rng: Optional[np.random.Generator] = None

    @cached_property
    def count(self) -> "Reals":
        """Each edge's number of comparisons."""
        import numpy as np

        return np.full(self._rows, float(self.L))

    @cached_property
    def ties(self) -> "Reals":
        """The share of each edge's comparisons that were tied."""
        import numpy as np

        return np.zeros(self._rows)

    @cached_property
    def rankings(self) -> Rankings:
        """In a trial of pairs, each edge's wins and its losses are two rankings."""
        import numpy as np

        share = np.column_stack([self.share, 1 - self.share])
        times, weight = np.round(share * self.count[:, None], 9).ravel(), (share * self.weight[:, None]).ravel()
        items = np.column_stack([self.a, self.b, self.b, self.a]).reshape(-1, 2)[times > 0]
        ones = np.ones(len(items), np.intp)
        return Rankings(items.ravel(), 2 * ones, ones, times[times > 0], weight[times > 0])

    @property
    def rng(self) -> "np.random.Generator":
        """This trial's own generator."""
        if self._rng is None:
            import numpy as np

            self._rng = np.random.default_rng(self._seed)
        return self._rng

    @rng.setter
    def rng(self, generator: "np.random.Generator") -> None:
        self._rng = generator

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            raise AttributeError(f"data has no '{name}'; it has n, L, k, a, b, share, weight, count, ties, rankings, columns, items and rng")


class Graph:
    """What an adversary sees: the edges so far, and any larger `sets`. Item 0 is the strongest."""

    def __init__(self, n: int, p: float, a: "Items", b: "Items", sets: "Sequence[Items]" = ()) -> None:
        self.n, self.p, self.a, self.b, self.sets = n, p, a, b, sets


class AbsentExtra(KeyError):
    """A metric that needs an extra is not defined for an estimator without it."""


class Extras(Dict[str, Any]):
    """It notes which were read, since one that was not put in the items' order deserves a warning."""

    def __init__(self, extras: Mapping[str, Any]) -> None:
        super().__init__(extras)
        self.read: List[str] = []
        # A built-in estimator's standard errors take long, so they are not listed, and come only to a metric that names them.
        self.unlisted: Dict[str, Callable[[], Any]] = {}

    def __contains__(self, name: object) -> bool:
        return name in self.unlisted or super().__contains__(name)

    def __getitem__(self, name: str) -> Any:
        if name in self.unlisted:
            return self.unlisted[name]()
        if name not in self:
            raise AbsentExtra(name)
        self.read.append(name)
        return super().__getitem__(name)

    def get(self, name: str, default: Any = None) -> Any:
        try:
            return self[name]
        except AbsentExtra:
            return default


class NotSent(BaseException):
    """A metric has asked for what is sent only on demand. It is called again with that."""


class Result:
    """What a metric sees: the centred `truth` and the `estimate`, from the strongest item on, and the estimator's `extras`."""

    def __init__(
        self, truth: "Reals", estimate: "Reals", k: Optional[int], log_scale: bool = False,
        extras: Optional[Mapping[str, Any]] = None, numbering: "Optional[Items]" = None,
        data: Optional[Data] = None, chances: "Optional[Reals]" = None,
    ) -> None:
        self.truth, self.estimate, self.k, self.log_scale, self.extras = truth, estimate, k, log_scale, Extras(extras or {})
        self._numbering, self.has_read_numbering = numbering, False
        self._data, self._chances = data, chances
        self.wants: Optional[str] = None

    def offer_errors(self, errors: "Optional[Reals]") -> None:
        """Takes None while they have not been sent."""

        def fetch() -> "Reals":
            if errors is None:
                self.wants = "se"
                raise NotSent("this result was given no standard errors")
            return errors

        self.extras.unlisted["se"] = fetch

    @property
    def data(self) -> Data:
        """What was observed, with item 0 the strongest and no reweighting."""
        if self._data is None:
            self.wants = "data"
            raise NotSent("this result was given no data")
        return self._data

    @property
    def chances(self) -> "Reals":
        """The n×n true chances that a row's item beats a column's, with a tie as half a win."""
        if self._chances is None:
            self.wants = "chances"
            raise NotSent("this result was given no chances")
        return self._chances

    @property
    def numbering(self) -> "Items":
        """For each item, the number by which a user's estimator knew it. An extra that lists items holds those numbers."""
        import numpy as np

        self.has_read_numbering = True
        return np.arange(len(self.truth)) if self._numbering is None else self._numbering


class SampleTrial(NamedTuple):
    """`truth` is numbered as `data` is, so the top k are at `truth.argsort()[-k:]`."""

    data: Data
    graph: Graph
    truth: "Reals"
    rng: "np.random.Generator"


def sample_trial(n: int = 30, p: float = 0.5, L: int = 20, k: int = 3, delta: float = 1.0, seed: int = 0) -> SampleTrial:
    """A trial to try a model on: G(n, p), two levels of scores, and logistic outcomes. It is not one of any study's."""
    import numpy as np

    rng = np.random.default_rng(seed)
    a, b = np.nonzero(np.triu(rng.random((n, n)) < p, 1))
    strength = np.where(np.arange(n) < k, float(delta), 0.0)
    name = rng.permutation(n)
    is_flipped = rng.random(len(a)) < 0.5
    order = rng.permutation(len(a))
    first, second = np.where(is_flipped, b, a)[order], np.where(is_flipped, a, b)[order]
    share = rng.binomial(L, 1 / (1 + np.exp(strength[second] - strength[first]))) / L
    truth = np.empty(n)
    truth[name] = strength - strength.mean()
    return SampleTrial(Data(n, L, k, name[first], name[second], share, np.ones(len(a)), seed + 1), Graph(n, p, a, b), truth, rng)
