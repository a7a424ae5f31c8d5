"""`parts`, checked: which options each part of a source gets."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from .._analysis.roles import ROLES
from .._base.checks import Array
from .._base.options import FLAG, FRACTION, Check, Choice, Optional
from .._frame.part_rows import NO_TONE
from .._frame.settings import SETTINGS, Settings
from .._scene.recasting import Casting, Castings
from .common import OF_THE_FRAME
from .registry import Style

CASTING: dict[str, Check] = {"role": Optional(Choice(ROLES)), "visible": FLAG}
TONES: dict[str, Check] = {"tone": Optional(FRACTION), "shade_tone": Optional(FRACTION)}
OF_A_PART = ("shadows", "seed", "unit")  # the common options that may differ within a picture
OF_THE_PICTURE = tuple(name for name in (*OF_THE_FRAME, *SETTINGS) if name not in OF_A_PART)
SIMPLE = (float, int, str, type(None))

# From what is given for "style" to that style, and any options that come with it from a file.
StyleFinder = Callable[[Any], tuple[Style, dict[str, Any]]]


class Look(NamedTuple):
    """What one plan draws with. `named` has the options that its parts were given."""

    style: Style
    settings: Settings
    own: dict[str, Any]
    named: frozenset[str] = frozenset()


class Entry(NamedTuple):
    selector: Any
    style: Style | None
    options: dict[str, Any]


class Directed(NamedTuple):
    """All that some entries say together."""

    look: Look
    tones: tuple[float, float] = NO_TONE, NO_TONE
    casting: Casting = Casting()


class Assignment(NamedTuple):
    """The arrays have a row for each id, from 0. The first look is the picture's own."""

    looks: list[Look]
    numbers: Array  # of each one's look
    ranks: Array
    tones: Array
    castings: Castings


def comparable(value: Any) -> Hashable:
    """Arrays and such are told apart by identity, so the caller must keep them."""
    if isinstance(value, Mapping):
        return tuple((name, comparable(own)) for name, own in value.items())
    if isinstance(value, (tuple, list)):
        return tuple(map(comparable, value))
    return value if isinstance(value, SIMPLE) else id(value)


def takes_for_a_part(style: Style, name: str, others: Mapping[str, Any]) -> bool:
    if name in CASTING or name in TONES:
        return name in CASTING or style.has_tones
    return name not in (*OF_THE_PICTURE, *style.of_the_page) and style.takes(name, others)


@contextmanager
def naming(selector: Any) -> Iterator[None]:
    try:
        yield
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"parts[{selector!r}]: {error}") from None


class Directions:
    """`given` has the options of the whole picture, which is drawn with `base`."""

    def __init__(
        self, parts: Mapping[Any, Any], base: Look, given: Mapping[str, Any], find: StyleFinder
    ) -> None:
        self.base, self._given = base, given
        self.entries: list[Entry] = []
        self._directed: dict[tuple[int, ...], Directed] = {(): Directed(base)}
        self._looks: dict[Hashable, Look] = {(base.style, ()): base}
        # What is done about an id that buffers lack: "raise", "warn" once, or "ignore".
        self.on_absent = "raise"
        for selector, options in parts.items():
            with naming(selector):
                own, style = dict(options), None
                if (name := own.pop("style", None)) is not None:
                    style, brought = find(name)
                    own = brought | own
                self.entries.append(Entry(selector, style, own))
                self._check_last()

    def _check_last(self) -> None:
        """An entry with no style must suit the picture's, or that of an earlier entry."""
        *earlier, last = range(len(self.entries))
        styled = [(n, last) for n in earlier if self.entries[n].style]
        errors = []
        for numbers in [(last,), *([] if self.entries[last].style else styled)]:
            try:
                self._merged(numbers)
                return
            except (TypeError, ValueError) as error:
                errors.append(error)
        raise errors[0]

    @property
    def casting(self) -> Hashable:
        """Equal for those that give the same roles and hide the same parts."""
        said = ((e.selector, [e.options.get(name) for name in CASTING]) for e in self.entries)
        return tuple((selector, *own) for selector, own in said if own != [None] * len(CASTING))

    def _merged(self, numbers: tuple[int, ...]) -> Directed:
        if numbers in self._directed:
            return self._directed[numbers]
        style, merged = self.base.style, dict[str, Any]()
        for _, own_style, options in (self.entries[n] for n in numbers):
            if own_style:  # It keeps what it can of the earlier entries.
                style = own_style
                merged = {k: v for k, v in merged.items() if takes_for_a_part(style, k, options)}
            merged |= options
        cast = {k: check(k, merged.pop(k)) for k, check in CASTING.items() if k in merged}
        tone, shade = (check(name, merged.pop(name, None)) for name, check in TONES.items())
        if (tone, shade) != (None, None) and not style.has_tones:
            raise TypeError(
                f"tone and shade_tone need a black-and-white style that shades, not {style.name}"
            )
        lit = NO_TONE if tone is None else tone
        tones = lit, lit if shade is None else shade
        self._directed[numbers] = Directed(self._look(style, merged), tones, Casting(**cast))
        return self._directed[numbers]

    def _look(self, style: Style, options: dict[str, Any]) -> Look:
        for name in options:
            if name in (*OF_THE_PICTURE, *style.of_the_page):
                raise ValueError(f"{name} cannot be given for a part, only for the whole picture")
        key = style, comparable(dict(sorted(options.items())))
        if key not in self._looks:
            is_same = style is self.base.style
            inherited = {k: v for k, v in self._given.items() if is_same or k in SETTINGS}
            self._looks[key] = Look(style, *style.check(inherited | options), frozenset(options))
        return self._looks[key]

    def assigned(self, chosen: Sequence[Array]) -> Assignment:
        """From a mask over the ids for each entry."""
        patterns, of_id = np.unique(np.transpose(chosen), axis=0, return_inverse=True)
        of_id, matches = of_id.ravel(), [tuple(np.flatnonzero(row).tolist()) for row in patterns]
        directed = []
        for numbers in matches:
            with naming(self.entries[max(numbers, default=0)].selector):
                directed.append(self._merged(numbers))
        looks = {id(own): own for own in (self.base, *(each.look for each in directed))}
        is_cast = np.array([own.casting != Casting() for own in directed])[of_id]
        return Assignment(
            list(looks.values()),
            np.array([list(looks).index(id(own.look)) for own in directed])[of_id],
            np.array([max(numbers, default=-1) + 1 for numbers in matches])[of_id],
            np.array([own.tones for own in directed])[of_id],
            tuple((n, directed[of_id[n]].casting) for n in np.flatnonzero(is_cast).tolist()),
        )
