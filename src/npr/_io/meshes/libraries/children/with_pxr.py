"""USD: what a stage shows at its first time."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from pxr import Sdf, Usd, UsdGeom, UsdShade, UsdSkel

MOST_PLACED = 1_000_001  # one more than a scene may have
MOST_NESTING = 16  # of point instancers
SOLIDS = ("Cube", "Sphere", "Cylinder", "Cone", "Capsule", "Plane")
SURFACE_INPUTS = (
    "diffuseColor",
    "emissiveColor",
    "opacity",
    "opacityThreshold",
    "roughness",
    "normal",
)
UNREAD = ("NurbsPatch", "Volume", "TetMesh")
EARLIEST = Usd.TimeCode.EarliestTime()


def _source(port: Any) -> tuple[Any, Any]:
    """The shader that feeds an input, or else its value. Either may be None."""
    found = port.GetValueProducingAttributes() if port else []
    if found and UsdShade.Output.IsOutput(found[0]):
        return UsdShade.Shader(found[0].GetPrim()), found[0].GetBaseName()
    return None, found[0].Get(EARLIEST) if found else None


def _value(shader: Any, name: str, usual: Any = None) -> Any:
    feeder, value = _source(shader.GetInput(name))
    return usual if feeder or value is None else value


def _anchored(shader: Any, asset: Any) -> str:
    """Where a file that may be missing would be."""
    specs = shader.GetInput("file").GetAttr().GetPropertyStack(EARLIEST)
    return str(specs[0].layer.ComputeAbsolutePath(asset.path) if specs else asset.path)


def _texture(shader: Any, channel: str) -> dict[str, Any]:
    asset = _value(shader, "file", Sdf.AssetPath())
    matrix, reader = np.eye(3), _source(shader.GetInput("st"))[0]
    if reader and reader.GetShaderId() == "UsdTransform2d":
        angle = np.radians(_value(reader, "rotation", 0))
        turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        matrix[:2, :2] = turn * np.array(_value(reader, "scale", (1, 1)))
        matrix[:2, 2] = _value(reader, "translation", (0, 0))
        reader = _source(reader.GetInput("in"))[0]
    return {
        "path": asset.resolvedPath or _anchored(shader, asset),  # as "a.usdz[b.png]" in a package
        "channel": channel,
        "scale": np.array(_value(shader, "scale", (1, 1, 1, 1))),
        "wrap": [str(_value(shader, name, "repeat")) for name in ("wrapS", "wrapT")],
        "primvar": str(_value(reader, "varname", "st")) if reader else "st",
        "matrix": matrix,
    }


def _material(material: Any) -> dict[str, Any]:
    """Each input is an array, a texture's table, the name of a primvar, or None for a node that is
    not read."""
    shader, inputs = material.ComputeSurfaceSource()[0], dict[str, Any]()
    is_preview = bool(shader) and shader.GetShaderId() == "UsdPreviewSurface"
    for name in SURFACE_INPUTS if is_preview else ():
        feeder, value = _source(shader.GetInput(name))
        if not feeder:
            inputs |= {} if value is None else {name: np.array(value, float)}
        elif feeder.GetShaderId() == "UsdUVTexture":
            inputs[name] = _texture(feeder, value)
        else:
            is_reader = str(feeder.GetShaderId()).startswith("UsdPrimvarReader")
            inputs[name] = str(_value(feeder, "varname", "")) if is_reader else None
    return {"name": material.GetPrim().GetName(), "is_preview": is_preview, "inputs": inputs}


class _Reader:
    def __init__(self, stage: Any) -> None:
        self.stage, self.unread = stage, set[str]()
        self.time = stage.GetStartTimeCode() if stage.HasAuthoredTimeCodeRange() else EARLIEST
        self.transforms = UsdGeom.XformCache(self.time)
        self.shapes: dict[str, Any] = {}
        self.materials: dict[str, Any] = {}

    def array(self, attribute: Any) -> Any:
        if attribute and attribute.ValueMightBeTimeVarying():
            self.unread.add("animation")
        value = attribute.Get(self.time) if attribute else None
        return np.zeros(0) if value is None else np.array(value)

    def matrix(self, prim: Any) -> Any:
        return np.array(self.transforms.GetLocalToWorldTransform(prim)).T

    def bound(self, prim: Any) -> str | None:
        binding = UsdShade.MaterialBindingAPI(prim)
        material = binding.ComputeBoundMaterial(UsdShade.Tokens.preview)[0]
        if material and (path := str(material.GetPath())) not in self.materials:
            self.materials[path] = _material(material)
        return str(material.GetPath()) if material else None

    def shape(self, prim: Any) -> dict[str, Any]:
        primvars = {
            own.GetPrimvarName(): (np.array(values), own.GetInterpolation(), own.GetTypeName().role)
            for own in UsdGeom.PrimvarsAPI(prim).FindPrimvarsWithInheritance()
            if (values := own.ComputeFlattened(self.time)) is not None and own.GetTypeName().isArray
        }
        found = {"kind": prim.GetTypeName(), "primvars": primvars, "material": self.bound(prim)}
        if not (mesh := UsdGeom.Mesh(prim)):
            names = ("size", "radius", "height", "width", "length", "axis")
            return found | {name: self.array(prim.GetAttribute(name)) for name in names}
        if len(normals := self.array(mesh.GetNormalsAttr())):
            primvars.setdefault("normals", (normals, mesh.GetNormalsInterpolation(), ""))
        scheme = mesh.GetSubdivisionSchemeAttr()
        if scheme.HasAuthoredValue() and scheme.Get() in ("catmullClark", "loop"):
            self.unread.add("subdivision")
        subsets = UsdShade.MaterialBindingAPI(prim).GetMaterialBindSubsets()
        return found | {
            "points": self.array(mesh.GetPointsAttr()),
            "sizes": self.array(mesh.GetFaceVertexCountsAttr()),
            "corners": self.array(mesh.GetFaceVertexIndicesAttr()),
            "holes": self.array(mesh.GetHoleIndicesAttr()),
            "is_left_handed": mesh.GetOrientationAttr().Get() == "leftHanded",
            "subsets": [(self.array(s.GetIndicesAttr()), self.bound(s.GetPrim())) for s in subsets],
        }

    def instances(self, prim: Any, depth: int) -> Iterator[tuple[Any, Any]]:
        instancer = UsdGeom.PointInstancer(prim)
        if depth > MOST_NESTING:
            raise ValueError("its point instancers contain themselves")
        prototypes = []
        for root in map(self.stage.GetPrimAtPath, instancer.GetPrototypesRel().GetTargets()):
            back = np.linalg.pinv(self.matrix(root.GetParent())) if root else None
            prototypes.append(
                [(own, back @ m) for own, m in self.shown(root, depth + 1)] if root else []
            )
        places = instancer.ComputeInstanceTransformsAtTime(
            self.time, self.time, instancer.ExcludeProtoXform, instancer.IgnoreMask
        )
        mask = instancer.ComputeMaskAtTime(self.time) or itertools.repeat(True)
        numbers, whole = self.array(instancer.GetProtoIndicesAttr()), self.matrix(prim)
        for number, place, is_shown in zip(numbers, places, mask, strict=False):
            for own, matrix in prototypes[number] if is_shown else ():
                yield own, whole @ np.array(place).T @ matrix

    def shown(self, root: Any, depth: int = 0) -> Iterator[tuple[Any, Any]]:
        """The prims that are drawn, and the cameras, with their matrices."""
        wanted = Usd.PrimAllPrimsPredicate if depth else Usd.PrimDefaultPredicate
        prims, count = iter(Usd.PrimRange(root, Usd.TraverseInstanceProxies(wanted))), 0
        for prim in prims:
            if (count := count + 1) > 4 * MOST_PLACED:
                raise ValueError(f"it has more than {count - 1:,} prims")
            imageable, kind = UsdGeom.Imageable(prim), prim.GetTypeName()
            if imageable and (
                imageable.GetVisibilityAttr().Get(self.time) == "invisible"
                or imageable.GetPurposeAttr().Get() in ("guide", "proxy")
            ):
                prims.PruneChildren()
            elif kind == "PointInstancer":
                prims.PruneChildren()
                yield from itertools.islice(self.instances(prim, depth), MOST_PLACED)
            elif kind in ("Mesh", "Camera", *SOLIDS):
                yield prim, self.matrix(prim)
            elif kind in UNREAD:
                self.unread.add(f"{kind} prims")
            moves = (movable := UsdGeom.Xformable(prim)) and movable.TransformMightBeTimeVarying()
            if moves or prim.IsA(UsdSkel.Animation):
                self.unread.add("animation")


def extract(name: str) -> dict[str, Any]:
    reader = _Reader(stage := Usd.Stage.Open(name))
    placed, cameras = [], []
    for prim, matrix in itertools.islice(reader.shown(stage.GetPseudoRoot()), MOST_PLACED):
        if camera := UsdGeom.Camera(prim):
            lens = camera.GetCamera(reader.time)
            is_flat, fov = (
                lens.projection == lens.Orthographic,
                lens.GetFieldOfView(lens.FOVVertical),
            )
            cameras.append(
                (matrix, lens.verticalAperture * lens.APERTURE_UNIT if is_flat else None, fov)
            )
            continue
        if (path := str(prim.GetPath())) not in reader.shapes:
            reader.shapes[path] = reader.shape(prim)
        placed.append((path, matrix))
    return {
        "shapes": reader.shapes,
        "materials": reader.materials,
        "placed": placed,
        "cameras": cameras,
        "unread": sorted(reader.unread),
        "faults": [str(error) for error in stage.GetCompositionErrors()],
        "layers": [own.realPath.partition("[")[0] for own in stage.GetUsedLayers() if own.realPath],
        "up": str(UsdGeom.GetStageUpAxis(stage)),
        "metres": UsdGeom.GetStageMetersPerUnit(stage),
    }
