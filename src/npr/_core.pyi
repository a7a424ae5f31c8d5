from typing import Any

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float32]
_Ints = NDArray[np.int32]
# The result; the least, greatest and greatest negative value read; and whether any was NaN.
_Range = tuple[float, float, float, bool]

def driver() -> dict[str, Any]: ...
def use_library(path: bytes, /) -> bool: ...
def before_fork() -> None: ...
def after_fork() -> None: ...
def buffer(rows: NDArray[Any], /) -> object: ...
def texture(
    texels: NDArray[Any], format: str, filter: int, wrap_across: int, wrap_down: int, /
) -> object: ...
def run(
    slots: tuple[object, ...],
    passes: tuple[object, ...],
    reads: tuple[object, ...],
    timed: bool,
    paced: bool,
    /,
) -> NDArray[np.float64] | None: ...
def target(format: str, width: int, height: int, /) -> object: ...
def rasterise(raster: tuple[object, ...], size: tuple[int, int], /) -> _Floats: ...
def first_equal_rows(rows: _Ints, /) -> _Ints: ...
def draw_elevation(
    positions: NDArray[np.float32],
    faces: NDArray[np.int32],
    one_sided: int,
    width: int,
    height: int,
    /,
) -> NDArray[np.float32]: ...
def may_be_skin(colors: NDArray[np.uint8], /) -> NDArray[np.bool_]: ...
def find_eyes(
    colors: NDArray[np.uint8], depth: NDArray[np.float32], /
) -> tuple[float, float, float, float]: ...
def measure_components(
    positions: NDArray[np.float64], faces: _Ints, /
) -> tuple[NDArray[np.float64], _Ints]: ...
def apply_skin(
    bones: NDArray[np.float64],
    joints: _Ints,
    shares: NDArray[np.float64],
    vertices: NDArray[np.float64],
    normals: NDArray[np.float64] | None,
    /,
) -> None: ...
def orient(positions: _Floats, faces: _Ints, /) -> NDArray[np.uint8]: ...
def smooth_normals(
    positions: _Floats, faces: _Ints, crease_cosines: _Floats, /
) -> tuple[_Ints, _Floats]: ...
def convert(source: tuple[object, ...], /) -> tuple[NDArray[Any] | None, _Range]: ...
def pack_buffers(
    buffers: tuple[object, ...],
    radius: float,
    flat_depth: float,
    other_id: int,
    smooth_bend: float,
    fringed: int,
    least_gap: float,
    /,
) -> tuple[Any, Any, Any, Any, Any, tuple[_Range, ...]]: ...
def sum_objects(
    surface: _Floats, orthographic: bool, step: int, count: int, /
) -> NDArray[np.float64]: ...
def fit_matcap(
    probes: NDArray[np.float64],
    usual: NDArray[np.float64],
    cost: NDArray[np.float64],
    same_hue: float,
    weight: float,
    /,
) -> NDArray[np.float64]: ...
def mipmapped_texture(description: tuple[object, ...], /) -> object: ...
def mip_levels(image: NDArray[np.uint8], kind: int, /) -> NDArray[np.uint8]: ...
def scan_numbers(
    text: NDArray[np.uint8], offset: int, keyword: str | None, /
) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
def scan_obj(text: NDArray[np.uint8], /) -> tuple[NDArray[np.float64], ...]: ...
def scan_records(
    data: NDArray[Any], offset: int, count: int, swap_bytes: bool, types: str, /
) -> tuple[tuple[NDArray[np.float64], ...], int]: ...
def triangulate(positions: NDArray[np.float64], vertices: _Ints, sizes: _Ints, /) -> _Ints: ...
def choose_palette(colors: _Floats, weights: _Floats, size: int, tolerance: float, /) -> _Ints: ...
def dither(
    colors: _Floats,
    palette: _Floats,
    strengths: _Floats,
    thresholds: _Floats,
    width: int,
    method: int,
    /,
) -> NDArray[np.uint8]: ...
def blue_noise() -> _Ints: ...
def curvature(positions: _Floats, faces: _Ints, sigma: float, /) -> _Floats: ...
def prepare_line_surface(
    positions: _Floats,
    faces: _Ints,
    welded: _Ints,
    normals: _Floats,
    labels: _Ints,
    sizes: _Floats,
    shading: _Floats | None,
    intersect: bool,
    /,
) -> object: ...
def draw_strokes(
    surface: object,
    curvature: _Floats | None,
    view: NDArray[np.float64],
    kinds: int,
    keep_hidden: bool,
    faces_in_view: _Ints | None,
    vertices_in_view: _Ints | None,
    probes: NDArray[np.float64],
    /,
) -> NDArray[np.float64]: ...
def simplify(points: NDArray[np.float64], tolerance: float, /) -> NDArray[np.uint8]: ...
def cut_where(
    places: NDArray[np.int64], labels: NDArray[np.int64], /
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.bool_]]: ...
def points_between(
    points: NDArray[np.float64],
    rows: NDArray[np.int64],
    shares: NDArray[np.float64],
    moving: int,
    /,
) -> NDArray[np.float64]: ...
def trace_curves(tracing: tuple[object, ...], /) -> NDArray[np.float64]: ...
def find_room(dots: _Floats, curves: NDArray[np.float64], unit: float = ..., /) -> _Floats: ...
def active_uniforms(label: str, sources: tuple[str, ...], /) -> tuple[str, str]: ...
def distance_field(edges: _Floats, width: int, height: int, /) -> _Floats: ...
def gpus() -> _Ints: ...
def pose_vertices(
    vertices: NDArray[Any],
    normals: NDArray[Any] | None,
    sources: NDArray[Any],
    centre: tuple[float, ...],
    radius: float,
    reach: float,
    /,
) -> tuple[NDArray[Any], NDArray[Any], int]: ...
def group_normals(positions: NDArray[Any], faces: NDArray[Any], /) -> NDArray[Any]: ...
def sort_faces(
    positions: NDArray[Any],
    faces: NDArray[Any],
    batches: NDArray[Any],
    forward: tuple[float, ...],
    most_runs: int,
    /,
) -> tuple[NDArray[Any], NDArray[Any]]: ...
def find_regions(
    lines: NDArray[Any],
    color: NDArray[Any],
    mask: NDArray[Any],
    ids: NDArray[Any],
    depth: NDArray[Any],
    /,
) -> NDArray[Any]: ...
def steady(
    image: NDArray[Any],
    mean: NDArray[Any],
    shown: NDArray[Any],
    ages: NDArray[Any],
    noise: float,
    /,
) -> float: ...
