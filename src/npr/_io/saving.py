"""Writes results to files."""

from __future__ import annotations

import contextlib
import os
import shutil
import stat
from collections.abc import Iterator, Mapping
from itertools import repeat
from pathlib import Path
from typing import IO, Any

import numpy as np

from .._base import checks
from .._base.checks import Array
from .._base.conversions import native
from .._base.errors import warn
from .._base.images import is_pil, pixels
from .._scene.buffers import Buffers
from .._scene.mesh import Mesh
from .._scene.scene import Scene
from .buffers import DECLARATIONS, PREFIXED
from .exr_passes import write_passes
from .footage import Footage, first_few
from .preview import grid, named_images
from .streaming import Timed, file_stems, in_ticks, write_gif, write_stack, write_video
from .video.writing import CONTAINERS

ANIMATED = (".gif", ".webp", ".png", ".apng")
WITH_DPI = (".png", ".tif", ".tiff", ".jpg", ".jpeg", ".bmp", ".pdf")
USUAL_FPS = 24


@contextlib.contextmanager
def atomic(path: Path, synced: bool = False) -> Iterator[IO[bytes]]:
    """A file that replaces `path` only once it is whole, and if `synced`, is on the disk. The
    old file's permissions stay, and so does a link to it."""
    path = Path(os.path.realpath(path))
    if path.exists() and not (path.is_file() or path.is_dir()):  # a device or a pipe
        with path.open("wb") as file:
            yield file
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{os.urandom(8).hex()}.partial")
    try:
        with partial.open("wb") as file:
            with contextlib.suppress(OSError):  # if there is none, or the file system has no modes
                partial.chmod(stat.S_IMODE(path.stat().st_mode) | stat.S_IWUSR)
            yield file
            if synced:
                file.flush()
                os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_whole(path: Path, data: str | bytes) -> None:
    with atomic(path) as file:
        file.write(data.encode() if isinstance(data, str) else data)


def _is_declaration(name: str, value: Any) -> bool:
    """A picture may have the name of an argument of Buffers too."""
    return name in DECLARATIONS and np.ndim(value) < 2


def _archive(images: Any) -> dict[str, Array]:
    if isinstance(images, Buffers):
        arrays = {
            PREFIXED.get(name, name): np.asarray(value)
            for name, value in images._fields().items()
            if name != "camera" and value is not None
        }
        if images.camera is not None:
            camera = images.camera.resized(images.size)
            arrays |= {"K": camera.K, "world_to_camera": camera.world_to_camera}
            arrays["orthographic"] = np.array(camera.is_orthographic)
        return arrays
    if not isinstance(images, Mapping):
        raise TypeError("a .npz file holds Buffers or a dict of arrays; use .npy for one array")
    declared = {name: value for name, value in images.items() if _is_declaration(name, value)}
    return {
        **{str(name): pixels(str(name), v) for name, v in images.items() if name not in declared},
        **{
            PREFIXED.get(name, name): np.asarray(v) for name, v in declared.items() if v is not None
        },
    }


def _is_frames(images: Any) -> bool:
    return isinstance(images, (list, tuple, Iterator)) or getattr(images, "ndim", 0) == 4


def _is_two_level(image: object) -> bool:
    if not isinstance(image, np.ndarray) or image.dtype != np.uint8 or image.shape[2:] != (3,):
        return False
    is_white = image[..., :1] == 255
    return bool((image == is_white * np.uint8(255)).all())


def _timed(images: Any, fps: float | None) -> Timed:
    """None stands for the times that footage has."""
    return images.timed() if fps is None else zip(images, repeat(1 / fps))


def write_picture(
    file: IO[bytes], suffix: str, images: Any, fps: float | None, dpi: float | None = None
) -> None:
    from PIL import Image

    recorded: dict[str, Any] = {"dpi": (dpi, dpi)} if dpi else {}
    kind = Image.registered_extensions().get(suffix)
    if _is_frames(images) and suffix not in ANIMATED:
        raise ValueError(
            f"path must end in one of {', '.join([*CONTAINERS, *ANIMATED, '.npy'])} for an "
            f"animation, or be a folder, not {suffix!r}"
        )
    if suffix == ".psd":
        raise ValueError("a .psd file holds layers; save what npr.layers returns")
    if kind not in Image.SAVE:
        raise ValueError(
            f"path must end in an image suffix such as .png, .npy or .npz, not {suffix!r}"
        )
    if _is_frames(images):
        if kind == "GIF":
            write_gif(_timed(images, fps), file)
            return
        kept = list(in_ticks(_timed(images, fps), 1, 1))
        frames = list(map(Image.fromarray, named_images([own for own, _ in kept]).values()))
        if any(frame.size != frames[0].size for frame in frames):
            raise ValueError("images must all have one size, to be the frames of an animation")
        durations = [duration for _, duration in kept]
        frames[0].save(
            file,
            kind,
            save_all=True,
            append_images=frames[1:],
            duration=durations if frames[1:] else durations[0],
            loop=0,
            lossless=True,
            **recorded,
        )
    elif (
        isinstance(images, np.ndarray)
        and images.dtype == np.uint16
        and images.ndim == 2
        and kind in ("PNG", "TIFF")
    ):
        Image.fromarray(images).save(file, kind, **recorded)
    else:
        montage = grid(named_images(images))
        if montage.mode == "RGBA" and kind == "JPEG":
            raise ValueError("JPEG cannot hold transparency; use .png, or a background colour")
        if kind == "PDF":
            from .pdf import picture_pdf

            file.write(picture_pdf(montage.convert("L") if _is_two_level(images) else montage, dpi))
            return
        if dpi and kind != "JPEG" and _is_two_level(images):  # as printers expect line art
            montage = montage.convert("1", dither=Image.Dither.NONE)
            recorded |= {"compression": "group4"} if kind == "TIFF" else {}
        montage.save(
            file, kind, **recorded, **({"quality": 95} if kind in ("JPEG", "WEBP") else {})
        )


def _save_frames(
    frames: Any, folder: Path, names: tuple[str, ...] | None, dpi: float | None
) -> None:
    written = set()
    for frame, stem in zip(frames, file_stems(names), strict=False):
        save(frame, folder / f"{stem}.png", dpi=dpi)
        written.add(stem)
    numbered = () if names else folder.glob("[0-9]" * 6 + ".png")
    if older := sorted(own.name for own in numbered if own.stem not in written):
        warn(
            f"{folder} still has {len(older)} frames of an earlier, longer run: {first_few(older)}"
        )


def _save_scene(scene: object, path: Path) -> None:
    from .meshes.gltf.writing import write_glb

    if not isinstance(scene, (Scene, Mesh)):
        raise TypeError(f"a .glb file holds a Scene or a Mesh, not {type(scene).__name__}")
    if path.suffix.lower() != ".glb":
        raise ValueError(
            f"path must end in .glb for a scene, not {path.suffix!r}; or draw it first"
        )
    with atomic(path) as file:
        write_glb(scene if isinstance(scene, Scene) else Scene(scene), file)


def save(
    images: Any, path: str | os.PathLike[str], *, fps: float | None = None, dpi: float | None = None
) -> None:
    """Writes a result to `path`, whose suffix chooses the format. Missing folders are made.

    | `images` | Image suffix | `.npy`, `.npz`, `.exr` |
    |---|---|---|
    | One array | The picture; a pass is coloured as `show` does | `.npy`, `.exr`: exact values |
    | A dict or `Buffers` | A labelled grid | `.npz`, `.exr`: exact values |
    | A list or iterator of frames | An animation: `.gif`, `.webp`, `.png` | `.npy`: stacked |

    A `Scene` or a `Mesh` goes to a `.glb` file, as it is posed, with its names, materials, cameras
    and lights.

    Frames can also go to a video (`.mp4`, `.mov`, `.mkv`, `.webm`), or to PNG files in a folder,
    whose name has no suffix. They are written as they come, except to `.webp` and `.png`. Without
    `fps`, each frame keeps the duration that it had in the file that `npr.sequence` read, or else
    there are 24 a second. A video keeps that file's sound.

    `dpi` records the resolution in a PNG, TIFF, JPEG, BMP or PDF file, so that it prints at the
    right size. A picture that is all black and white is then stored with one bit a pixel, except
    in a PDF file, which never loses anything. A `Drawing` or `Layers` is written by its own `save`.
    """
    if isinstance(images, (str, os.PathLike)) and not isinstance(path, (str, os.PathLike)):
        images, path = path, images  # the order of imageio and OpenCV is just as clear
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"path must be a file name, not {type(path).__name__}")
    if getattr(images, "_saves_itself", False):
        if fps is not None or dpi is not None:
            raise ValueError("a Drawing or Layers takes no fps, and gets its dpi when it is drawn")
        images.save(path)
        return
    if isinstance(images, (Scene, Mesh)) or Path(path).suffix.lower() == ".glb":
        _save_scene(images, Path(path))
        return
    known = images if isinstance(images, Footage) else Footage(iter(()))
    sound = known.sound if fps in (None, known.fps) else None
    has_own_times = fps is None and known.durations is not None
    fps = checks.number("fps", known.fps or USUAL_FPS if fps is None else fps, 0, 1000, above=True)
    images = native(images) if isinstance(images, np.ndarray) else images
    is_frames = _is_frames(images)
    suffix = Path(path).suffix.lower()
    if is_frames and (not suffix or Path(path).is_dir() or os.fspath(path).endswith(("/", os.sep))):
        _save_frames(images, Path(path), known.names, dpi)
        return
    if known.sound and not sound and suffix in CONTAINERS:
        warn("the sound is left out, as it would not keep time at another fps")
    if dpi is not None:
        dpi = checks.number("dpi", dpi, 1, 65535)
        if suffix not in WITH_DPI:
            raise ValueError(f"dpi can be recorded only in {', '.join(WITH_DPI)}, not {suffix!r}")
    with atomic(Path(path)) as file:
        if suffix in CONTAINERS:
            frames = _timed(images if is_frames else [images], None if has_own_times else fps)
            write_video(frames, file.name, suffix, fps, sound)
        elif suffix == ".npy" and isinstance(images, Iterator):
            write_stack(images, file)
        elif suffix == ".exr" and not is_frames:
            is_several = isinstance(images, (Buffers, Mapping))
            write_passes(file.name, _archive(images if is_several else {"color": images}))
        elif suffix == ".npz":
            np.savez_compressed(file, **_archive(images))  # type: ignore[arg-type]
        elif suffix == ".npy":
            np.save(
                file,
                pixels("images", images) if is_pil(images) else checks.numeric("images", images),
            )
        else:
            write_picture(file, suffix, images, None if has_own_times else fps, dpi)
