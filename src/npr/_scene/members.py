"""A scene's members: the things that it was put together from, however many meshes each has."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base.checks import Array, read_only

UNMOVED = read_only(np.eye(4))


class Member(NamedTuple):
    name: str = ""
    pose: Array = UNMOVED  # from its own coordinates to the scene's


class Members(NamedTuple):
    whole: Member  # the scene itself, as a member of another
    each: tuple[Member, ...]
    labels: Array  # for each mesh, its member's place in `each` plus one, or 0 for none
    is_group: bool = False  # in another scene, its members stay apart
    files: tuple[str, ...] = ()  # that any of it was read from

    @classmethod
    def single(cls, count: int, whole: Member | None = None, files: Sequence[str] = ()) -> Members:
        """For `count` meshes that are one thing."""
        whole = whole or Member()
        return cls(whole, (whole,), np.ones(count, np.int32), False, tuple(files))

    @classmethod
    def joined(cls, several: Sequence[Members]) -> Members:
        """Each becomes one member, unless it is a group."""
        each: list[Member] = []
        labels = []
        for own in several:
            first = own.labels if own.is_group else np.minimum(own.labels, 1)
            labels.append(np.where(first > 0, first + len(each), 0))
            each += own.each if own.is_group else [own.whole]
        files = tuple(dict.fromkeys(name for own in several for name in own.files))
        joined = np.concatenate([np.zeros(0, np.int32), *labels]).astype(np.int32)
        is_group = any(own.is_group for own in several)
        return cls(Member(), tuple(each), joined, is_group, files).kept(slice(None))

    def named(self, name: str) -> Members:
        whole = self.whole._replace(name=name)
        if len(self.each) != 1 or self.is_group:
            return self._replace(whole=whole)
        return self._replace(whole=whole, each=(self.each[0]._replace(name=name),))

    def transformed(self, matrix: Array) -> Members:
        whole, *each = (own._replace(pose=matrix @ own.pose) for own in (self.whole, *self.each))
        return self._replace(whole=whole, each=tuple(each))

    def kept(self, meshes: Array | slice) -> Members:
        """Members that are left with no mesh go, and the labels of the rest close up."""
        used, labels = np.unique(np.append(np.int32(0), self.labels[meshes]), return_inverse=True)
        each = tuple(self.each[label - 1] for label in used[1:])
        return self._replace(each=each, labels=labels[1:].astype(np.int32))

    def with_stuff(self) -> Members:
        """With one more mesh, which belongs to no member."""
        return self._replace(labels=np.append(self.labels, np.int32(0)))
