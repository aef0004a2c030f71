"""Where a sampler has items compared. The outcomes are drawn and counted here, so a comparison costs no message."""

import math
from operator import index
from typing import TYPE_CHECKING, Any, Callable, List, NamedTuple, Optional, Tuple

from .inputs import Data

if TYPE_CHECKING:
    from .inputs import Reals

DRAWS_AT_ONCE = 4096


class BudgetSpent(BaseException):
    """Ends a sampler. It is no Exception, so that `except Exception` lets it pass."""


class Referee(NamedTuple):
    """The chance that a beats b unless they tie, for two items and for two arrays, and the chance of a tie if there can be one."""

    win: Callable[[int, int], float]
    wins: Callable[[Any, Any], Any]
    ties: Optional[Callable[[Any, Any], Any]] = None

    @staticmethod
    def of_matrix(chances: "Reals") -> "Referee":
        return Referee(chances.item, lambda a, b: chances[a, b])

    @staticmethod
    def of_link(strengths: "Reals", probit_scale: float = 0, lapse: float = 0, nu: float = 0) -> "Referee":
        import numpy as np

        each, flip, kept = strengths.tolist(), float(lapse) / 2, 1 - float(lapse)
        if probit_scale:

            def probit(a: int, b: int) -> float:
                return math.erfc(float(probit_scale) * math.log(each[b] / each[a]) / math.sqrt(2)) / 2

            return Referee(probit, np.vectorize(probit, otypes=[float]))

        def ties(a: Any, b: Any) -> Any:
            half = np.sqrt(strengths[a] / strengths[b])
            return nu / (half + nu + 1 / half)

        def wins(a: Any, b: Any) -> Any:
            own = strengths[a]
            logistic = own / (own + strengths[b])
            return flip + kept * logistic if flip else logistic

        return Referee(lambda a, b: flip + kept * (each[a] / (each[a] + each[b])), wins, ties if nu else None)


class Arena:
    """What a sampler sees: `n`, `k`, `budget` and what is `left` of it, `rng`, and the `data` so far. Items are renumbered at random."""

    def __init__(self, before: Data, budget: int, referee: Referee, seed: int = 0, truth: "Optional[Reals]" = None) -> None:
        import numpy as np

        self.n, self.k, self.budget, self.rng = before.n, before.k, budget, np.random.default_rng([seed, 0])
        self._n, self._left, self._before, self._truth = before.n, budget, before, truth
        self._win, self._wins, self._ties = referee
        self._outcomes = np.random.default_rng([seed, 1])
        self._draws: List[float] = []

        # An outcome is winner·n + loser, and n² more for a tie. They wait to be added up, and those of arrays also to be turned round.
        self._singles: List[int] = []
        self._batches: List[Tuple[Any, Any]] = []
        self._left_when_added = budget
        self._codes: Any = np.empty(0, np.int64)
        self._counts: Any = np.empty(0)

    @property
    def left(self) -> int:
        return self._left

    @property
    def truth(self) -> "Reals":
        if self._truth is None:
            raise PermissionError("a sampler sees the truth only under @sampler(sees_truth=True)")
        return self._truth

    @property
    def data(self) -> Data:
        """All that has been compared so far, the graph's edges too. Each reading takes time in proportion to the pairs."""
        import numpy as np

        winner, loser, count, tied = self.record()
        pairs, pair = np.unique(np.minimum(winner, loser) * self._n + np.maximum(winner, loser), return_inverse=True)
        games = np.bincount(pair, count)
        won, ties = np.bincount(pair, count * np.where(tied, 0.5, winner < loser)), np.bincount(pair, count * tied)
        before, (a, b) = self._before, np.divmod(pairs, self._n)
        share, weight = np.append(before.share, won / games), np.append(before.weight, games / before.L)
        data = Data(before.n, before.L, before.k, np.append(before.a, a), np.append(before.b, b), share, weight)
        data.count, data.ties, data.rng = np.append(before.count, games), np.append(before.ties, ties / games), self.rng
        return data

    def compare(self, a: Any, b: Any) -> Any:
        """Whether a won, for two items or for arrays of them. A tie is recorded as one, and a coin decides what is returned.

        Past the budget it ends the sampler, once it has made the comparisons that still fit.
        """
        try:
            a, b = index(a), index(b)
        except TypeError:
            return self._compare_arrays(a, b)
        n = self._n
        if a == b or not (0 <= a < n and 0 <= b < n):
            raise self._not_two_items(a, b)
        if not self._left:
            raise BudgetSpent
        if not self._draws:
            self._add_up_if_many()
            self._draws = self._outcomes.random(DRAWS_AT_ONCE).tolist()
        self._left -= 1
        if self._ties is not None and self._outcomes.random() < self._ties(a, b):
            self._singles.append((n + a) * n + b)
            return self._draws.pop() < 0.5
        won = self._draws.pop() < self._win(a, b)
        self._singles.append(a * n + b if won else b * n + a)
        return won

    def record(self) -> Tuple[Any, Any, Any, Any]:
        """The sampler's own comparisons, as arrays of winners, losers, counts, and whether those were ties."""
        import numpy as np

        self._add_up()
        tied, pair = np.divmod(self._codes, self._n * self._n)
        return pair // self._n, pair % self._n, self._counts.copy(), tied

    def _compare_arrays(self, a: Any, b: Any) -> Any:
        import numpy as np

        a, b = np.asarray(a), np.asarray(b)
        try:
            # One call checks the items' type and range, and numbers the pairs.
            pairs = np.ravel_multi_index((a, b), (self._n, self._n))
        except (TypeError, ValueError):
            return self._refuse_unless_empty(a, b)
        if np.count_nonzero(a == b) or "b" in (a.dtype.kind, b.dtype.kind):
            return self._refuse_unless_empty(a, b)
        if pairs.size > self._left:
            self._compare_arrays(*np.divmod(pairs.ravel()[: self._left], self._n))
            raise BudgetSpent

        draws = self._outcomes.random(pairs.shape)
        won = draws < self._wins(a, b)
        if self._ties is not None:
            tied = self._outcomes.random(pairs.shape) < self._ties(a, b)
            won, pairs = np.where(tied, draws < 0.5, won), pairs + tied * self._n * self._n
        self._left -= pairs.size

        # The sampler may change what it gets.
        self._batches.append((pairs.ravel(), won.flatten()))
        self._add_up_if_many()
        return won

    def _refuse_unless_empty(self, a: Any, b: Any) -> Any:
        import numpy as np

        a, b = np.broadcast_arrays(a, b)
        if a.size == 0:
            return np.zeros(a.shape, bool)
        if a.dtype.kind not in "iu" or b.dtype.kind not in "iu":
            raise TypeError(f"compare takes the items' numbers as integers, and got {a.dtype} and {b.dtype}")
        is_wrong = (np.minimum(a, b) < 0) | (np.maximum(a, b) >= self._n) | (a == b)
        raise self._not_two_items(a[is_wrong][0], b[is_wrong][0])

    def _not_two_items(self, a: int, b: int) -> ValueError:
        return ValueError(f"it compared {a} with {b}, and those must be two different items from 0 to {self._n - 1}")

    def _add_up_if_many(self) -> None:
        """Memory so grows with the pairs that have met, and not with the comparisons."""
        if self._left_when_added - self._left > 16 * DRAWS_AT_ONCE + len(self._codes):
            self._add_up()

    def _add_up(self) -> None:
        import numpy as np

        if self._left_when_added == self._left:
            return
        outcomes = np.array(self._singles, np.int64)
        if self._batches:
            pairs, won = (np.concatenate(part) for part in zip(*self._batches))
            tied, a, b = np.unravel_index(pairs, (2, self._n, self._n))
            outcomes = np.append(outcomes, np.where(won, pairs, (tied * self._n + b) * self._n + a))
        codes, counts = np.unique(outcomes, return_counts=True)
        if len(self._codes):
            old_and_new = np.append(self._codes, codes)
            codes = np.unique(old_and_new)
            counts = np.bincount(np.searchsorted(codes, old_and_new), np.append(self._counts, counts))
        self._codes, self._counts = codes, counts.astype(float)
        self._singles, self._batches, self._left_when_added = [], [], self._left
