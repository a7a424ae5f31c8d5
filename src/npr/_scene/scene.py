"""Meshes placed together."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import compress
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._analysis.subject import SUBJECT
from .._base import checks
from .._base.checks import Array
from .._base.frozen import Frozen
from .animation import Animated
from .camera import Camera
from .clips import Clip, Play, Played
from .ensemble import Ensemble
from .framing import Extent
from .light import Light
from .material import Material
from .members import UNMOVED, Member, Members
from .mesh import MAX_TRIANGLES, Mesh
from .parts import Parts, parts_of
from .placement import Contents
from .retargeting import with_clips
from .selectors import Selector, select
from .skeletons import Skeleton
from .survey import Survey
from .transforms import transform_of

FLOOR = Material((0.93, 0.92, 0.9), specular=0, name="floor")
FLOOR_GAP = 2e-4  # in the subject's radii: it keeps a flat underside from fighting the floor
MAX_MESHES = 1_000_000
FEW_FACES = 16


def _has_area(mesh: Mesh) -> bool:
    corners = (mesh.vertices[faces] for faces in (mesh.faces[:FEW_FACES], mesh.faces))
    sides = (own[:, 1:] - own[:, :1] for own in corners)
    return any(
        (own[:, 0] * own[:, 1, [1, 2, 0]] != own[:, 1] * own[:, 0, [1, 2, 0]]).any()
        for own in sides
    )


def _as_members(item: Mesh | Scene) -> Members:
    if isinstance(item, Scene):
        return item._members
    pose = item._origin.pose
    return Members.single(1, Member(item.name, UNMOVED if pose is None else pose))


class _Named(NamedTuple):
    name: str
    duration: float


class Animation(_Named):
    """It unpacks as its name and its duration, which is the time of its last key. `start` is the
    time of its first."""

    start = 0.0


class Scene(Frozen):
    """Meshes in one world space. Keep a scene between calls to reuse what is derived from it.

    Args:
        meshes: A mesh, or any mix of meshes and scenes. Scenes bring their cameras, lights and
            animations along, and animations that have the same name play together. Each
            is one of the scene's `members`.
        name: What it is called as a member of another scene.

    Attributes:
        meshes: The meshes as placed. A mesh's `id` in the buffers is its position here plus one.
        cameras: Those of a glTF or USD file. Give one as `camera=` to use it.
        lights: A glTF file's punctual lights, scaled alike so that together they fully light the
            subject. Give them as `lights=` to use them.
        metres_per_unit: The length that its file gives to a unit, or None. Nothing is rescaled.
        warnings: What `load` found wrong with the file, but could work round.

    >>> import npr
    >>> knot = npr.Scene(npr.samples.knot())
    >>> len(npr.Scene([knot, knot.transformed(translate=(3, 0, 0))]).with_floor().meshes)
    3
    """

    meshes: tuple[Mesh, ...]
    cameras: tuple[Camera, ...]
    lights: tuple[Light, ...]
    metres_per_unit: float | None
    warnings: tuple[str, ...]
    _skeletons: tuple[Skeleton, ...]
    _members: Members
    _rig: Animated | None
    _clip: Played  # the animation that this is a pose of
    _read_rig: ClassVar[Callable[[Any], Animated | None]]  # The readers of files supply it.

    def __init__(self, meshes: Mesh | Scene | Iterable[Mesh | Scene], *, name: str = "") -> None:
        listed = tuple(meshes) if isinstance(meshes, Iterable) else (meshes,)
        for item in listed:
            if not isinstance(item, (Mesh, Scene)):
                raise TypeError(
                    f"meshes must hold Mesh or Scene objects, not {type(item).__name__}"
                )
        members = [
            (item._contents, item._rig) if isinstance(item, Scene) else (Contents((item,)), None)
            for item in listed
        ]
        scenes = [item for item in listed if isinstance(item, Scene)]
        animated = [scene for scene in scenes if scene._clips]
        is_copy = len(listed) == len(scenes) == 1
        own = scenes[0]._members if is_copy else Members.joined(list(map(_as_members, listed)))
        if len(own.each) == 1 and not is_copy:
            own = own._replace(whole=own.each[0])
        self._hold(
            Contents.joined(contents for contents, _ in members),
            tuple(dict.fromkeys(warning for scene in scenes for warning in scene.warnings)),
            Ensemble(members) if any(scene._rig for scene in scenes) else None,
            animated[0]._clip if len(animated) == 1 else None,
            own.named(name) if checks.instance("name", name, str) else own,
        )

    def _hold(
        self,
        contents: Contents,
        warnings: Sequence[str],
        rig: Animated | None,
        clip: Played,
        members: Members,
    ) -> Scene:
        meshes = contents.meshes
        if not meshes:
            raise ValueError("meshes is empty: a scene with no faces cannot be drawn")
        if len(meshes) > MAX_MESHES or sum(len(mesh.faces) for mesh in meshes) > MAX_TRIANGLES:
            raise ValueError(
                f"meshes exceeds the limit of {MAX_MESHES:,} meshes or {MAX_TRIANGLES:,} triangles"
            )
        fields = contents._asdict()
        fields["_skeletons"] = fields.pop("skeletons")
        self._set(**fields, warnings=tuple(warnings), _rig=rig, _clip=clip, _members=members)
        return self

    @classmethod
    def _of(
        cls,
        contents: Contents,
        warnings: Sequence[str] = (),
        rig: Animated | None = None,
        clip: Played = None,
        members: Members | None = None,
    ) -> Scene:
        members = members or Members.single(len(contents.meshes))
        return cls.__new__(cls)._hold(contents, warnings, rig, clip, members)

    def _as_one(self, name: str, files: Sequence[str] = ()) -> Scene:
        """Makes a new scene one member, with the coordinates that it has now as its own."""
        self._set(_members=Members.single(len(self.meshes), Member(name), files))
        return self

    def __setstate__(self, state: dict[str, Any]) -> None:
        lacking = {"cameras": (), "lights": (), "metres_per_unit": None}  # in earlier pickles
        lacking |= {"_skeletons": ()}
        super().__setstate__({"_members": Members.single(len(state["meshes"]))} | lacking | state)

    @property
    def _contents(self) -> Contents:
        return Contents(
            self.meshes, self.cameras, self.lights, self.metres_per_unit, self._skeletons
        )

    @property
    def name(self) -> str:
        """A loaded scene has the names of its file's folder and its file, as "chair/01.glb"."""
        return self._members.whole.name

    @property
    def members(self) -> tuple[str, ...]:
        """The name of each thing that it was put together from. The `instance` pass has a member's
        position here plus one. A loaded file is one member, and `with_floor` adds none.

        >>> import npr
        >>> npr.Scene([npr.samples.snail(), npr.samples.knot()]).with_floor().members
        ('snail', 'knot')
        """
        return tuple(own.name for own in self._members.each)

    @property
    def joints(self) -> dict[str, Array]:
        """Where each joint of its skins is in this pose, by name, with parents first. If there are
        several rigs, each name starts with its rig's number from 1, as in "2/Hips"."""
        return {
            f"{number}/" * (len(self._skeletons) > 1) + name: point.copy()
            for number, own in enumerate(self._skeletons, 1)
            for name, point in zip(own.names, own.points, strict=True)
        }

    def transformed(
        self,
        matrix: ArrayLike | None = None,
        *,
        translate: ArrayLike | None = None,
        rotate: ArrayLike | None = None,
        scale: ArrayLike | None = None,
    ) -> Scene:
        """A moved copy, with its cameras, lights and animations. See `Mesh.transformed`."""
        whole = transform_of(matrix, translate, rotate, scale)
        rig = self._rig and self._rig.turned(whole)
        contents, members = self._contents.transformed(whole), self._members.transformed(whole)
        return Scene._of(contents, self.warnings, rig, self._clip, members)

    @cached_property
    def parts(self) -> Parts:
        """A `Part` for each mesh, with its names and its role. It prints as a table.

        >>> import npr
        >>> [(part.name, part.role) for part in npr.samples.knot().with_floor().parts]
        [('knot', 'object'), ('floor', 'ground')]
        """
        return parts_of(self._survey)

    def only(self, selector: Selector) -> Scene:
        """A copy with just the selected parts, and with all its cameras, lights and animations.

        Args:
            selector: A part's id; a glob that matches its name, a node above it, its mesh or its
                material; or a list of these. One that matches nothing raises `ValueError`.

        >>> import npr
        >>> npr.samples.snail().only("eye*").meshes[0].name
        'eyes'
        """
        return self._keeping(select(self.meshes, selector))

    def without(self, selector: Selector) -> Scene:
        """A copy without the selected parts. The ids of the rest close up. See `only`."""
        chosen = select(self.meshes, selector)
        if chosen.all():
            raise ValueError(f"{selector!r} matches every part, so nothing would be left")
        return self._keeping(~chosen)

    def edited(self, selector: Selector, **material_fields: Any) -> Scene:
        """A copy in which the selected parts' materials have some fields changed. See `only`.

        >>> import npr
        >>> npr.samples.snail().edited("body", color="red").meshes[1].material.color
        (1.0, 0.0, 0.0)
        """
        chosen, materials = select(self.meshes, selector), [mesh.material for mesh in self.meshes]
        changed = {old: old.replace(**material_fields) for old in set(compress(materials, chosen))}
        return self._with_materials(
            [changed[old] if picked else old for old, picked in zip(materials, chosen, strict=True)]
        )

    def _keeping(self, chosen: Array) -> Scene:
        pairs = zip(self.meshes, chosen, strict=True)
        return self._with_materials([mesh.material if kept else None for mesh, kept in pairs])

    def _with_materials(self, materials: Sequence[Material | None]) -> Scene:
        contents = self._contents.with_materials(materials)
        rig = self._rig and self._rig.with_materials(materials)
        members = self._members.kept(np.array([new is not None for new in materials]))
        return Scene._of(contents, self.warnings, rig, self._clip, members)

    def cut(self, point: ArrayLike, normal: ArrayLike) -> Scene:
        """A section view: a copy without what lies on the side of a plane that `normal` points to.

        Each solid's cut face is capped by a new part, named "section", that follows it and lies
        under its name. `lines` hatches caps, and other styles shade them. The copy keeps this
        pose, and has no animations.

        >>> import npr
        >>> half = npr.Scene(npr.samples.knot()).cut((0, 0, 0), (0, 0, 1))
        >>> [part.name for part in half.parts], round(float(half.bounds[1, 2]), 9) + 0
        (['knot', 'section'], 0.0)
        """
        from .sections import cut

        point, normal = checks.finite("point", point, 3), checks.finite("normal", normal, 3)
        if not normal.any():
            raise ValueError("normal must not be zero")
        normal = normal / abs(normal).max()
        results = cut(self.meshes, self._extent, point, normal / np.linalg.norm(normal))
        if not any(results):
            raise ValueError("the whole scene lies on the normal's side, so nothing would be left")
        owners = np.repeat(np.arange(len(results)), list(map(len, results)))
        return self._still([mesh for own in results for mesh in own], self._members.kept(owners))

    def exploded(self, amount: float = 1.0) -> Scene:
        """A copy whose parts are moved apart. It keeps this pose, and has no animations.

        Args:
            amount: 0 moves nothing, and at 1 each part is twice as far from the middle. A part
                that shares its middle with a larger one slides out along its axis. The ground and
                the sky stay where they are.

        >>> import npr
        >>> snail = npr.samples.snail()
        >>> bool((snail.exploded(0.5).bounds[1] > snail.bounds[1]).any())
        True
        """
        from .exploding import offsets

        amount, extent = checks.number("amount", amount, 0, 1000), self._extent
        is_moved = np.ones(len(self.meshes), bool)
        if extent.roles is not None:
            is_moved = np.array([(own == SUBJECT).any() for own in extent.roles])
        moves = amount * offsets(self.meshes, self._members.labels, extent.boxes, is_moved)
        if not is_moved.all():  # Nothing sinks into the floor.
            moves[is_moved, 1] += (
                extent.subject_bounds[0, 1] - (extent.boxes[:, 0] + moves)[is_moved, 1].min()
            )
        pairs = zip(self.meshes, moves, strict=True)
        return self._still(
            [own._with(vertices=own.vertices + way) for own, way in pairs], self._members
        )

    def _still(self, meshes: Sequence[Mesh], members: Members) -> Scene:
        contents = self._contents._replace(meshes=tuple(meshes), skeletons=())
        return Scene._of(contents, self.warnings, members=members)

    def with_floor(self, material: Material | None = None, *, size: float = 400.0) -> Scene:
        """A copy that stands on a square floor, which is its last mesh.

        Args:
            material: By default a pale grey. A texture repeats once in the subject's diameter.
            size: The floor's width, as a multiple of that diameter.
        """
        size, extent = checks.number("size", size, 0, 1e4, above=True), self._framed
        (x, _, z), half = extent.centre, size * extent.radius
        level = extent.subject_bounds[0, 1] - FLOOR_GAP * extent.radius
        corners = np.array([(-1, 0, -1), (-1, 0, 1), (1, 0, 1), (1, 0, -1)])
        floor = Mesh(
            corners * half + (x, level, z),
            [(0, 1, 2), (0, 2, 3)],
            uv=corners[:, ::2] * (size / 2, -size / 2),
            material=FLOOR if material is None else material,
            name="floor",
        )
        both = Scene([self, floor])
        both._set(_members=self._members.with_stuff())
        return both

    @property
    def animations(self) -> tuple[Animation, ...]:
        """The `name` of each animation, and its `start` and `duration` in seconds. It plays from
        the first of those times to the second."""
        found = tuple(Animation(clip.name, clip.duration) for clip in self._clips)
        for own, clip in zip(found, self._clips, strict=True):
            own.start = clip.start
        return found

    @property
    def _clips(self) -> Sequence[Clip]:
        """Unlike `animations`, this decodes none of them."""
        return self._rig.clips if self._rig else ()

    def _clip_number(self, animation: object) -> int:
        names = [clip.name for clip in self._clips]
        if isinstance(animation, str):
            short = [name.rpartition("|")[2] for name in names]  # FBX has "Armature|Walk"
            if animation not in names and short.count(animation) == 1:
                return short.index(animation)
            return names.index(checks.choice("animation", animation, names))
        return checks.integer("animation", animation, 0, len(names) - 1)

    def at(
        self,
        time: float,
        animation: int | str | Sequence[int | str] = 0,
        *,
        in_place: bool = False,
    ) -> Scene:
        """The pose at `time` seconds, which is held before the start and after the end.

        Meshes and vertices keep their order, so motion can be tracked. Its cameras and lights move
        too. The default camera and `Orbit` frame the whole animation, and hold still. A scene
        without any is its own pose.

        Args:
            animation: A number or a name, or a list of those to play together. Where two move the
                same thing, the later one wins.
            in_place: Take out the root's motion over the ground, so a figure walks on the spot.
        """
        time, in_place = checks.number("time", time), checks.flag("in_place", in_place)
        if self._rig is None or not self._clips:
            if animation != 0:
                raise ValueError(f"animation is {animation!r}, but this scene has none")
            return self
        listed = animation if isinstance(animation, (list, tuple, range)) else [animation]
        if not (numbers := tuple(map(self._clip_number, listed))):
            raise ValueError("animation is an empty list")
        clip = Play(numbers, in_place) if in_place or len(numbers) > 1 else numbers[0]
        pose = self._rig.pose(clip, time)._replace(metres_per_unit=self.metres_per_unit)
        return Scene._of(pose, self.warnings, self._rig, clip, self._members)

    def with_animations(self, other: Scene | str | os.PathLike[str]) -> Scene:
        """A copy that also has the animations of another scene or file, after its own.

        Bones are matched by name, and a VRM avatar's are matched to Mixamo's. The two skeletons may
        differ in size and in proportions. A file needs no mesh.
        """
        if not isinstance(other, (Scene, str, os.PathLike)):
            raise TypeError(f"other must be a Scene or a file name, not {type(other).__name__}")
        source = other._rig if isinstance(other, Scene) else Scene._read_rig(other)
        rig = with_clips(self._rig, source)
        clip = None if isinstance(rig, Ensemble) else self._clip
        return Scene._of(self._contents, self.warnings, rig, clip, self._members)

    @property
    def _start(self) -> Scene:
        """The first pose of this one's animation, which stands for all in what must not flicker."""
        rig, clip = self._rig, self._clip
        if rig is None or clip is None:
            return self
        if clip not in rig.starts:
            # It has no rig, as that would make a cycle.
            first = Scene._of(rig.pose(clip, rig.joined(clip).start))
            first._set(_at_rest=self._at_rest)
            rig.starts[clip] = first
        start: Scene = rig.starts[clip]
        return start

    @cached_property
    def _is_nothing(self) -> bool:
        """Whether it is a pose in which everything is scaled to nothing."""
        return self._clip is not None and not any(map(_has_area, self.meshes))

    @property
    def _framed(self) -> Extent:
        """What automatic cameras keep in view."""
        return (
            self._extent
            if self._rig is None or self._clip is None
            else self._rig.extent(self._clip)
        )

    @property
    def bounds(self) -> Array:
        """(2, 3): the lowest and highest corner of the box round all faces."""
        return self._extent.bounds.copy()

    @cached_property
    def _like(self) -> Survey | None:
        """That of the first pose, if this one can keep its topology and what was inferred."""
        if (start := self._start) is not self:
            with suppress(ValueError):  # if it has no area
                if start._survey.topology.fits([mesh._data for mesh in self.meshes]):
                    return start._survey
        return None

    @cached_property
    def _extent(self) -> Extent:
        return Extent(self.meshes, like=self._like.extent if self._like else None)

    @cached_property
    def _at_rest(self) -> Survey | None:
        rig = self._rig
        if rig is not None and self._clip is not None:
            if None not in rig.starts:
                rig.starts[None] = Scene._of(rig.pose(None, 0))
            with suppress(ValueError):  # if all of it is scaled to nothing at rest
                at_rest: Survey = rig.starts[None]._survey
                return at_rest
        return None

    @cached_property
    def _survey(self) -> Survey:
        return Survey(self.meshes, self._extent, self._at_rest, self._like)

    def __repr__(self) -> str:
        faces = sum(len(mesh.faces) for mesh in self.meshes)
        return f"<Scene: {len(self.meshes):,} meshes, {faces:,} faces>"
