"""Samples rendered as they are asked for."""

from __future__ import annotations

import mmap
import os
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._base import checks
from .._scene.scene import Scene
from ._config import Config, checked, completed
from ._fields import Fields
from ._inputs import Inputs
from ._own_styles import make_known, own_styles_of
from ._rows import sample_of
from ._takes import Take, digest, needs_survey, takes_of_model
from ._worker import sampler_of

EPOCH_BYTES = 8


class OnTheFly(Sequence[dict[str, Any]]):
    """A map-style dataset, for PyTorch's DataLoader or anything else. It takes the options of
    `generate`, and gives the samples that `generate` would have written, without the fields that
    describe files. "strokes" is a `Drawing`.

    >>> import npr
    >>> samples = npr.dataset.OnTheFly("sample:knot", passes=["depth"], views=4, size=64)
    >>> len(samples), samples[3]["depth"].shape
    (4, (64, 64))
    """

    def __init__(
        self,
        models: Any = None,
        *,
        scenes: Callable[[int, np.random.Generator], Scene] | None = None,
        count: int | None = None,
        root: str | os.PathLike[str] | None = None,
        fields: str | os.PathLike[str] | None = None,
        **options: Any,
    ) -> None:
        self._config = checked(options)
        self._styles = tuple(own_styles_of(self._config).held.values())
        inputs = Inputs(self._config, models, scenes, count)
        self._models, self._classes = inputs.models(), inputs.classes()
        self._composer = inputs if inputs.is_composed else None
        self._root = None if root is None else os.path.abspath(root)
        self._epoch = mmap.mmap(-1, EPOCH_BYTES)  # which forked workers share
        self._plan(fields)

    def _plan(self, fields: Any) -> None:
        self._fields = Fields(fields, self._models, self._config)
        self._takes: list[Take] = []
        for model in self._models:
            self._takes += takes_of_model(self._config, model, self._root)
        self._starts = np.cumsum([0, *(take.views for take in self._takes)])

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_epoch": self._epoch[:]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        lacking = {"_classes": None, "_composer": None, "_styles": ()}  # in earlier pickles
        vars(self).update(lacking | state, _epoch=mmap.mmap(-1, EPOCH_BYTES))
        self._epoch[:] = state.get("_epoch", bytes(EPOCH_BYTES))
        self._config = completed(self._config)
        if "_takes" not in state:  # it was pickled by 0.1.0
            self._plan(None)

    def set_epoch(self, epoch: int) -> None:
        """Makes every random choice anew. Epoch 0 has those of `generate`, and an epoch's are the
        same each time. Call it before each pass over a DataLoader."""
        if self._composer and needs_survey(self._config, self._models[0]):
            raise ValueError(
                "set_epoch would compose other scenes, which with fps, own_cameras or "
                "animation='all' would have other numbers of samples"
            )
        self._epoch[:] = checks.integer("epoch", epoch, 0, 2**53).to_bytes(EPOCH_BYTES, "little")

    def _config_now(self) -> Config:
        if not (epoch := int.from_bytes(self._epoch[:], "little")):
            return self._config
        return self._config | {"seed": int(digest(self._config["seed"], "epoch", epoch), 16)}

    def __len__(self) -> int:
        return int(self._starts[-1])

    def __getitem__(self, index: Any) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[i] for i in chosen]
        make_known(self._styles)
        number = int(np.searchsorted(self._starts, chosen, "right")) - 1
        config, take = self._config_now(), self._takes[number]
        if self._composer and take.model.number is not None:
            take = take._replace(model=self._composer.composed(take.model.number, config["seed"]))
        sampler = sampler_of(config, take, self._root, self._classes)
        row, outputs = sampler.sample(chosen - int(self._starts[number]))
        del row["checksum"]
        return sample_of(row | self._fields.of(row["model"]), outputs)
