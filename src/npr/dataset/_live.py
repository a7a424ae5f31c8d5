"""Samples rendered as they are asked for."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._config import checked, find_models
from ._sampling import Sampler


class OnTheFly(Sequence[dict[str, Any]]):
    """A map-style dataset, for PyTorch's DataLoader or anything else. It takes the options of
    `generate`, and gives the arrays that `generate` would have written, by name, with "key",
    "model", "view", "K", "world_to_camera" and "orthographic".

    >>> import npr
    >>> samples = npr.dataset.OnTheFly("sample:knot", passes=["depth"], views=4, size=64)
    >>> len(samples), samples[3]["depth"].shape
    (4, (64, 64))
    """

    def __init__(
        self, models: Any, *, root: str | os.PathLike[str] | None = None, **options: Any
    ) -> None:
        self._config, self._models = checked(options), find_models(models)
        self._root = None if root is None else os.path.abspath(root)

    def __len__(self) -> int:
        return len(self._models) * int(self._config["views"])

    def __getitem__(self, index: Any) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[i] for i in chosen]
        model, view = divmod(chosen, self._config["views"])
        row, outputs = Sampler(self._config, self._models[model], self._root).sample(view)
        # Only what a DataLoader can put into batches.
        return (
            outputs
            | {k: row[k] for k in ("key", "model", "view", "orthographic")}
            | {k: np.array(row[k]) for k in ("K", "world_to_camera")}
        )
