"""Textures that a renderer carries from one frame to the next."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace

from ..._frame.frame import Frame
from ..._gpu.graph import Draw, Pass, Texture, kept


class Feedback:
    """`key` tells a plan from the renderer's others, and is the same in each frame."""

    def __init__(self, frame: Frame, key: Hashable) -> None:
        self._frame, self._key, self.wanted = frame, key, set[str]()

    def _store(self) -> dict[str, Texture]:
        return self._frame.lasting.latest(self._key, self._frame.size, dict)

    def previous(self, name: str) -> Texture:
        self.wanted.add(name)
        return self._store().get(name) or Pass(self._frame.size, ["rgba8"]).outputs()[0]

    def stored(self, results: Mapping[str, Texture]) -> list[Texture]:
        """The copies that the next frame will read, which this frame must have drawn."""
        copies = []
        for name in sorted(self.wanted):
            own = results[name]
            draw = Draw("effects/own/as_array.frag", {"image": own, "CHANNELS": 4})
            copies.append(copy := kept(Pass(own.size, [own.format], [draw])))
            assert isinstance(copy.origin, Pass)
            # Without its draw it holds no earlier frame, and is clear if its texels were lost.
            self._store()[name] = replace(copy.origin, draws=()).outputs()[0]
        return copies
