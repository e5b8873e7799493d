"""Where a figure that saws up and down with N first reaches its target, and from where it stays there."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from propest._core import threads
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError

# The search looks this many times as far as the N that it recommends, and at least so many trials further.
_HORIZON = 2
_LEAST_LOOK_AHEAD = 50
# Beyond the stretch where every N is tried, each N lies this much further from the crossing than the last.
_SPOT_GROWTH = 1.25
# Some methods misbehave in the very smallest samples, which cost next to nothing.
_SMALL_SIZES = 30


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A figure of N, and the target that it must reach.

    Attributes
    ----------
    rises : bool
        Whether a larger figure is better.
    guess : float
        Roughly where the figure crosses the target.
    exhaustive : int
        Up to this N it is affordable to try every smaller one.
    neighbours : int
        Beyond that, how many neighbours of a crossing are all tried.
    argument : str
        What to blame if no N suffices.
    """

    figure: Callable[[Integers], Floats]
    target: float
    rises: bool
    guess: float
    least: int
    most: int
    exhaustive: int
    neighbours: int
    argument: str


@dataclass(frozen=True)
class Crossing:
    """Every N from ``checked_from`` to ``first``, and from ``steady`` to ``checked_to``, is among the ``sizes``."""

    sizes: Integers
    values: Floats
    first: int
    steady: int
    checked_from: int
    checked_to: int


class Search:
    """The figure at each N so far, so that none is computed twice."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.values: dict[int, float] = {}

    def steps(self, batch: int | None = None) -> Iterator[None]:
        """Search, with a pause after at most this many sizes."""
        yield from _bisect(self)
        examined = None
        while examined != self.ends():
            examined = self.ends()
            sizes = np.unique(_sizes_to_examine(self.problem, *examined))
            for part in threads.slices(sizes.size, batch or sizes.size):
                self.add(sizes[part])
                yield

    def curve(self) -> tuple[Integers, Floats]:
        sizes = sorted(self.values)
        return np.array(sizes), np.array([self.values[size] for size in sizes])

    def crossing(self) -> Crossing:
        """Once all the steps are done."""
        first, steady = self.ends()
        if steady > self.problem.most:
            raise _out_of_reach(self.problem)
        return Crossing(*self.curve(), first, steady, self.end_of_run(first, -1), self.end_of_run(steady, 1))

    def add(self, sizes: Integers) -> None:
        allowed = sizes[(sizes >= self.problem.least) & (sizes <= self.problem.most)]
        fresh = sorted(set(allowed.tolist()) - self.values.keys())
        if fresh:
            self.values.update(zip(fresh, self.problem.figure(np.array(fresh)).tolist(), strict=True))

    def suffices(self, size: int) -> bool:
        if size not in self.values:
            self.add(np.array([size]))
        value = self.values[size]
        return value >= self.problem.target if self.problem.rises else value <= self.problem.target

    def ends(self) -> tuple[int, int]:
        """The first N that suffices, and the one after the last that does not."""
        first = min(size for size in self.values if self.suffices(size))
        short = (size for size in self.values if not self.suffices(size))
        return first, max(short, default=first - 1) + 1

    def end_of_run(self, start: int, step: int) -> int:
        size = start
        while size + step in self.values:
            size += step
        return size


def find_crossing(problem: Problem) -> Crossing:
    search = Search(problem)
    deque(search.steps(), maxlen=0)
    return search.crossing()


def _bisect(tried: Search) -> Iterator[None]:
    """Try sizes until two neighbours lie on either side of the target."""
    problem = tried.problem
    short = problem.least - 1
    enough = int(min(max(problem.guess, problem.least), problem.most))
    while not tried.suffices(enough):
        if enough == problem.most:
            raise _out_of_reach(problem)
        short = enough
        enough = min(2 * enough, problem.most)
        yield
    while enough - short > 1:
        middle = (short + enough) // 2
        if tried.suffices(middle):
            enough = middle
        else:
            short = middle
        yield


def _sizes_to_examine(problem: Problem, first: int, steady: int) -> Integers:
    horizon = max(_HORIZON * steady, steady + _LEAST_LOOK_AHEAD)
    if steady <= problem.exhaustive:
        return np.arange(problem.least, horizon + 1)

    spots = int(np.log(horizon) / np.log(_SPOT_GROWTH))
    far = np.geomspace(problem.neighbours, horizon, spots).astype(np.int64)
    distances = np.concatenate([np.arange(problem.neighbours + 1), far])
    between = np.linspace(first, steady, problem.neighbours).astype(np.int64)
    small = problem.least + np.arange(_SMALL_SIZES)
    sizes = np.concatenate([small, first - distances, between, steady - distances, steady + distances, [horizon]])
    return sizes[sizes <= horizon]


def _out_of_reach(problem: Problem) -> InputError:
    return InputError(
        f"No sample size up to the limit of {problem.most:,} reaches the {problem.argument} of {problem.target:g}.",
        problem.argument,
    )
