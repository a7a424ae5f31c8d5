"""From `models`, `scenes` and `count` to the models that a job draws."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from .._base import checks
from .._io.sources import resolve
from .._render.classes import FOLDERS, UNNAMED, Classes
from .._scene.buffers import Buffers
from .._scene.mesh import Mesh
from .._scene.scene import Scene
from ._config import Config, lists_objects
from ._held import Held
from ._sources import Model, find_files
from ._takes import digest, stream

MOST_SCENES = 10**7


def _is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def _named(name: Any, given: Any) -> Model:
    checks.instance("each key of models", name, str)
    if _is_path(given):
        found, _ = find_files([given])
        if len(found) > 1 or not found[0].is_file:
            raise ValueError(f"models[{name!r}] must be one file, a scene or a photograph")
        return replace(found[0], name=name)
    try:
        source = resolve(given)
    except (TypeError, ValueError) as error:
        raise type(error)(f"models[{name!r}]: {error}") from None
    if isinstance(source, Scene) and len(source.members) == 1:
        source = Scene(source, name=name)
    return Model(name, name, Held(source))


def _found(models: Any) -> tuple[list[Model], list[dict[str, str]]]:
    """What is in memory and has no name is called by its place in the list."""
    if isinstance(models, Mapping):
        if not models:
            raise ValueError("models is empty")
        return [_named(name, models[name]) for name in sorted(models, key=str)], []
    if isinstance(models, list) and models and isinstance(models[0], Model):
        return models, []
    is_one = _is_path(models) or isinstance(models, (Scene, Mesh, Buffers))
    is_one |= not isinstance(models, Iterable) or getattr(models, "ndim", 4) < 4
    entries = [models] if is_one else list(models)
    held = [_named(str(n), own) for n, own in enumerate(entries) if not _is_path(own)]
    paths = list(filter(_is_path, entries))
    found, skipped = find_files(paths) if paths or not held else ([], [])
    return found + held, skipped


class Inputs:
    """`given` has the models as they were given. Scenes that are composed draw from those."""

    def __init__(self, config: Config, models: Any, scenes: Any, count: Any) -> None:
        self._config, self.function = config, None
        if (models is None) == (scenes is None):
            raise TypeError("give one of models and scenes")
        if count is not None:
            count = checks.integer("count", count, 1, MOST_SCENES)
        if scenes is None:
            self.given, self.skipped = _found(models)
        elif not callable(scenes) or count is None:
            raise TypeError("scenes must be a function of (index, rng), and come with a count")
        else:
            self.given, self.skipped, self.function = [], [], Held(scenes)
        self.is_composed = bool(config["objects"] or self.function)
        self._count = count or len(self.given)
        self._check(count)

    def _check(self, count: int | None) -> None:
        config = self._config
        if self.function and config["objects"]:
            raise ValueError("objects arranges models; in scenes, call npr.arrange yourself")
        if self.function and config["classes"] == FOLDERS:
            raise ValueError("with scenes, classes must list the classes or be a table of them")
        if count is not None and not self.is_composed:
            raise ValueError("count needs objects or scenes; the samples of each model are views")
        for model in self.given if lists_objects(config) else ():
            if not model.is_mesh:
                raise ValueError(f"objects and classes need meshes, and {model.name!r} is not one")

    def composed(self, number: int, seed: int) -> Model:
        name = f"scene_{number:06d}"
        if self.function:
            return Model(name, name, self.function, number)
        random = stream(seed, name, 0, "objects")
        fewest, most = self._config["objects"]
        count = int(random.integers(fewest, most, endpoint=True))
        chosen = random.choice(len(self.given), count, replace=count > len(self.given))
        return Model(name, name, None, number, tuple(self.given[place] for place in chosen))

    def models(self) -> list[Model]:
        if not self.is_composed:
            return self.given
        return [self.composed(number, self._config["seed"]) for number in range(self._count)]

    @property
    def base(self) -> str | None:
        """The folder that the names of files count from."""
        files = (own for own in self.given if own.is_file)
        folders = {own.location.replace(os.sep, "/").removesuffix(own.name) for own in files}
        return folders.pop() if len(folders) == 1 and os.path.isdir(min(folders)) else None

    def identities(self) -> dict[str, str]:
        """Digests of what decides every sample, by the argument that gives it."""
        if self.function:
            return {"scenes": self.function.digest}
        names = (model.name for model in self.given)
        return {"the list of models": digest(*names)} if self.is_composed else {}

    def _member_names(self) -> Iterable[str]:
        for model in self.given:
            is_apart = model.held and not self.is_composed
            yield from model.held.value.members if model.held and is_apart else [model.member_name]

    def classes(self, earlier: Sequence[str] = ()) -> Classes | None:
        """Those that a dataset has `earlier` keep their labels as it grows."""
        if not lists_objects(self._config):
            return None
        given = self._config["classes"] or ({"*": UNNAMED} if self.function else FOLDERS)
        found = Classes.of(None if given == FOLDERS else given, self._member_names())
        return found._replace(names=list(dict.fromkeys([*earlier, *found.names])))
