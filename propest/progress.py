"""Long work is a generator of Progress, so that its caller can show it, or stop it, between steps."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

Result = TypeVar("Result")


@dataclass(frozen=True)
class Progress(Generic[Result]):
    """The share of the work that is done, and the result so far."""

    done: float
    result: Result


def finish(steps: Iterator[Progress[Result]]) -> Result:
    return deque(steps, maxlen=1)[0].result
