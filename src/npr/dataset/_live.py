"""Samples rendered as they are asked for."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._config import checked, completed
from ._fields import Fields
from ._rows import sample_of
from ._sources import find_models
from ._takes import ONE_TAKE, Take, needs_survey, survey, takes_of
from ._worker import sampler_of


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
        models: Any,
        *,
        root: str | os.PathLike[str] | None = None,
        fields: str | os.PathLike[str] | None = None,
        **options: Any,
    ) -> None:
        self._config, (self._models, _) = checked(options), find_models(models)
        self._root = None if root is None else os.path.abspath(root)
        self._plan(fields)

    def _plan(self, fields: Any) -> None:
        config = self._config
        self._fields = Fields(fields, self._models, config)
        self._takes: list[Take] = []
        for model in self._models:
            found = survey(config, model, self._root) if needs_survey(config, model) else ONE_TAKE
            self._takes += takes_of(config, model, found)
        self._starts = np.cumsum([0, *(take.views for take in self._takes)])

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._config = completed(self._config)
        if "_takes" not in state:  # it was pickled by 0.1.0
            self._plan(None)

    def __len__(self) -> int:
        return int(self._starts[-1])

    def __getitem__(self, index: Any) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[i] for i in chosen]
        number = int(np.searchsorted(self._starts, chosen, "right")) - 1
        sampler = sampler_of(self._config, self._takes[number], self._root)
        row, outputs = sampler.sample(chosen - int(self._starts[number]))
        del row["checksum"]
        if self._config["strokes"]:
            outputs["svg"] = outputs["strokes"].to_svg()
        return sample_of(row | self._fields.of(row["model"]), outputs)
