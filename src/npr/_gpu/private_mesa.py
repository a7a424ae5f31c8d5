"""A copy of the distribution's Mesa in the user's cache, for a Linux machine that has no driver and
gives no root. It is a last resort, because it hides the drivers of GPUs."""

from __future__ import annotations

import ctypes
import os
import platform
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .. import _core

PACKAGES = ("libegl1", "libegl-mesa0", "libgl1-mesa-dri")
ELSEWHERE = {
    "fedora": "dnf install mesa-libEGL mesa-dri-drivers",
    "rhel": "dnf install mesa-libEGL mesa-dri-drivers",
    "suse": "zypper install Mesa-libEGL1 Mesa-dri",
    "arch": "pacman -S mesa",
    "alpine": "apk add mesa-egl mesa-dri-gallium",
}
VENDORS = "__EGL_VENDOR_LIBRARY_FILENAMES"
VENDOR_FILE = "usr/share/glvnd/egl_vendor.d/50_mesa.json"


def _release() -> dict[str, str]:
    try:
        return platform.freedesktop_os_release()
    except OSError:
        return {}


def folder() -> Path:
    """The machines of a cluster may share a home and differ in system, so each kind has its own."""
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    release = _release()
    kind = release.get("ID", "linux"), release.get("VERSION_ID", "rolling"), platform.machine()
    return Path(cache, "npr", "mesa-" + "-".join(kind)).absolute()


def is_installed() -> bool:
    return sys.platform == "linux" and os.path.exists(folder() / VENDOR_FILE)


def install() -> Path:
    """Fetches it anew. The folder appears only once it is whole."""
    from .apt_tree import unpack

    if sys.platform != "linux":
        raise OSError("install-driver is for Linux; here, install your GPU maker's own driver")
    if not (shutil.which("apt-get") and shutil.which("dpkg-deb")):
        family = " ".join(_release().get(key, "") for key in ("ID", "ID_LIKE")).split()
        known = [f"run `{ELSEWHERE[name]}`" for name in family if name in ELSEWHERE]
        raise OSError(
            "install-driver needs Debian or Ubuntu. Here, ask an administrator to "
            + (known[0] if known else "install Mesa's EGL library and its software driver")
        )
    place = folder()
    place.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=place.parent) as work:
        unpack(PACKAGES, Path(work, "new"))
        if place.exists():
            place.rename(Path(work, "old"))
        Path(work, "new").rename(place)
    return place


def _load(library: Path, own: dict[str, Path]) -> None:
    """First loads what it needs and the system lacks. The loader then knows those by name, so no
    search path has to be set before Python starts."""
    while True:
        try:
            ctypes.CDLL(str(library))
            return
        except OSError as error:
            missing = re.match(r"([^\s:/]+): cannot open shared object", str(error))
            if not missing or missing[1] not in own:
                raise
            _load(own.pop(missing[1]), own)


@contextmanager
def chosen() -> Iterator[None]:
    """A context that is opened within this is the private Mesa's, and so are all later ones."""
    root = folder()
    own = {
        path.name: path for place in ("lib", "usr/lib") for path in root.glob(f"{place}/*/*.so*")
    }
    egl, mesa = own["libEGL.so.1"], own["libEGL_mesa.so.0"]
    for library in (egl, mesa, *mesa.parent.glob("dri/swrast_dri.so")):
        _load(library, own)
    _core.use_library(os.fsencode(egl))
    os.environ["LIBGL_DRIVERS_PATH"] = str(mesa.parent / "dri")  # It is read again after a fork.
    before, os.environ[VENDORS] = os.environ.get(VENDORS), str(root / VENDOR_FILE)
    try:
        yield
    finally:  # or this process's children could find no other driver
        del os.environ[VENDORS]
        os.environ.update({} if before is None else {VENDORS: before})
