"""The user's own styles that a job needs. Its configuration has only their names."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from .._render.look_files import names_a_file
from .._render.registry import OWN_STYLES
from ._config import Config
from ._fingerprints import fingerprint
from ._held import Held

PREFIX = "the style "


class OwnStyles(NamedTuple):
    held: dict[str, Held]  # by what they are called in errors
    files: list[str]  # that they or the job's options name

    def pack(self) -> None:
        for name, style in self.held.items():
            style.pack(name)


def own_styles_of(config: Config) -> OwnStyles:
    """Those that are named in its options, or anywhere in the code of one that is."""
    texts, found = set[str](), dict[str, Held]()
    fingerprint(list(config["styles"].values()), texts)
    while names := {text.partition(".")[0] for text in texts} & OWN_STYLES.keys() - found.keys():
        for name in sorted(names):
            found[name] = Held(OWN_STYLES[name])
            fingerprint(OWN_STYLES[name], texts)
    held = {PREFIX + name: own for name, own in found.items()}
    return OwnStyles(held, sorted(filter(names_a_file, texts)))


def make_known(styles: Iterable[Held]) -> None:
    """In a process that was sent them."""
    OWN_STYLES.update({own.value.name: own.value for own in styles})
