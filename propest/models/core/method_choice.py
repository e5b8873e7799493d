"""From the names in a selector to methods, including the ones that other settings complete."""

from collections.abc import Mapping
from dataclasses import dataclass

from propest._core.errors import InputError
from propest.binomial.posterior import Bayes
from propest.intervals.discrete import Discrete
from propest.intervals.method import Method
from propest.intervals.registry import MethodLike, find_method

FREE_PRIORS = {"Your α₀ × normal": "free-normal", "Your α₀ × beta": "free-beta"}


@dataclass(frozen=True)
class Choice:
    """``key`` is the name in the selector, which also sets the colour."""

    key: str
    method: MethodLike

    @property
    def label(self) -> str:
        return find_method(self.method).label

    @property
    def code(self) -> str:
        return repr(self.method) if isinstance(self.method, str) else f"pe.{self.method!r}"


def options(methods: Mapping[str, Method]) -> dict[str, str]:
    return {method.label: name for name, method in methods.items()}


def choose_one(method: str, alpha0: float, kurtosis: float | None, bins: int) -> Choice:
    if method in FREE_PRIORS.values():
        return Choice(method, Bayes(alpha0, "normal" if method == "free-normal" else "beta"))
    # Two bins have no shape for a kurtosis to describe.
    if method == "discrete" and kurtosis is not None and bins > 2:
        return Choice(method, Discrete(kurtosis))
    return Choice(method, method)


def choose_several(methods: list[str], alpha0: float, kurtosis: float | None, bins: int) -> list[Choice]:
    if not methods:
        raise InputError("Choose at least one method.", "methods")
    return [choose_one(name, alpha0, kurtosis, bins) for name in methods]


def for_each(choices: list[Choice], call: str) -> str:
    """Code that prints ``call`` once for each choice, which it knows as ``method``."""
    methods = ", ".join(choice.code for choice in choices)
    return f"for method in [{methods}]:\n    print({call})"
