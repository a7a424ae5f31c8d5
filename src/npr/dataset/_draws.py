"""Random values among a job's options, such as {"uniform": [1, 3]}. They may stand at any depth."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .._base import checks
from .._base.color import parse_color

KINDS = ("uniform", "log_uniform", "integer", "choice")


def _kind(value: Any) -> str | None:
    """A dict under one of these names is the options of a part that is called so."""
    names = [name for name in value if name != "weights"] if isinstance(value, dict) else []
    is_one = len(names) == 1 and names[0] in KINDS and not isinstance(value[names[0]], dict)
    return names[0] if is_one else None


def is_draw(value: Any) -> bool:
    return _kind(value) is not None


def has_draws(value: Any) -> bool:
    return is_draw(value) or (isinstance(value, dict) and any(map(has_draws, value.values())))


def _is_of_colors(ends: list[Any]) -> bool:
    return any(isinstance(end, (str, list)) for end in ends)


def drawn(value: Any, random: np.random.Generator) -> Any:
    """The value, with each draw in it made."""
    if (kind := _kind(value)) is None:
        return {k: drawn(v, random) for k, v in value.items()} if has_draws(value) else value
    given = value[kind]
    if kind == "choice" and "weights" in value:
        shares = np.divide(value["weights"], sum(value["weights"]))
        return drawn(given[random.choice(len(given), p=shares)], random)
    if kind == "choice":
        return drawn(given[random.integers(len(given))], random)
    if kind == "integer":
        return int(random.integers(given[0], given[1], endpoint=True))
    if kind == "log_uniform":
        return min(max(math.exp(random.uniform(*np.log(given))), float(given[0])), float(given[1]))
    if _is_of_colors(given):
        first, last = np.array([parse_color(kind, end) for end in given])
        return (first + (last - first) * random.random(3)).tolist()
    return float(random.uniform(*given))


def _check_weights(name: str, kind: str, value: dict[str, Any]) -> None:
    weights, count = value["weights"], len(value[kind])
    if kind != "choice":
        raise ValueError(f"{name} has weights, which go only with a choice")
    if not isinstance(weights, list) or len(weights) != count:
        raise ValueError(
            f"{name} must have one weight for each of {count} choices, not {weights!r}"
        )
    if not sum(checks.number(f"each weight of {name}", weight, 0) for weight in weights):
        raise ValueError(f"the weights of {name} are all 0")


def _ends(name: str, kind: str, given: list[Any]) -> list[Any]:
    if kind == "uniform" and len(given) == 2 and _is_of_colors(given):
        return [list(parse_color(f"each end of {name}", end)) for end in given]
    number = checks.integer if kind == "integer" else checks.number
    ends = [number(f"each end of {name}", end, -(2**53), 2**53) for end in given]
    if len(ends) != 2 or ends[0] > ends[1]:
        raise ValueError(f"{name} must draw from [low, high], not {given!r}")
    if kind == "log_uniform" and ends[0] <= 0:
        raise ValueError(f"{name} must draw from above 0 to be log_uniform, not from {given!r}")
    return ends


def extremes(name: str, value: Any) -> Iterator[Any]:
    """Plain values in which each end of each range, and each choice, comes at least once. It checks
    the draws on the way."""
    if (kind := _kind(value)) is None:
        if not has_draws(value):
            yield value
            return
        each = {key: list(extremes(key, own)) for key, own in value.items()}
        first = {key: own[0] for key, own in each.items()}
        yield first
        yield from (first | {key: other} for key, own in each.items() for other in own[1:])
        return
    if not isinstance(given := value[kind], list) or not given:
        raise ValueError(
            f"{name} must draw from a list of choices or from [low, high], not {given!r}"
        )
    if "weights" in value:
        _check_weights(name, kind, value)
    if kind == "choice":
        yield from (own for choice in given for own in extremes(name, choice))
    else:
        yield from _ends(name, kind, given)


def over_choices(value: Any, change: Callable[[Any], Any]) -> Any:
    """The value changed; or, if it is a choice, the same choice among changed values."""
    if _kind(value) != "choice" or not isinstance(value["choice"], list):
        return change(value)
    return value | {"choice": [over_choices(own, change) for own in value["choice"]]}


def with_style_chosen_first(options: Any) -> Any:
    """Options whose style is a choice, as a choice among whole sets of options."""
    if not isinstance(options, dict) or not is_draw(options.get("style")):
        return options
    rest = {name: value for name, value in options.items() if name != "style"}
    return over_choices(
        options["style"], lambda own: rest | (own if isinstance(own, dict) else {"style": own})
    )
