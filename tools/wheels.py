"""Builds abi3 wheels into dist/, cross-compiled with zig, and audits them.

Usage: wheels.py [--compile-only] [TARGET...]
"""

from __future__ import annotations

import argparse
import os
import re
import runpy
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
WORK, DIST = ROOT / "build/wheels", ROOT / "dist"
building = SimpleNamespace(**runpy.run_path(str(ROOT / "csrc/building.py")))
ZIG = ("-m", "ziglang")


class Target(NamedTuple):
    triple: str
    tag: str
    older_tags: tuple[str, ...]  # that the wheels of its dependencies may have
    link: tuple[str, ...]
    module: str = "_core.abi3.so"


def _linux(machine: str) -> Target:
    older = tuple(f"manylinux{glibc}_{machine}" for glibc in ("_2_27", "_2_24", "_2_17", "2014"))
    return Target(
        f"{machine}-linux-gnu.2.28",
        f"manylinux_2_28_{machine}",
        older,
        ("-ldl", "-lm", "-lpthread"),
    )


TARGETS = {
    "linux-x86_64": _linux("x86_64"),
    "linux-aarch64": _linux("aarch64"),
    "windows": Target("x86_64-windows-gnu", "win_amd64", (), ("-lgdi32", "-luser32"), "_core.pyd"),
    "macos": Target(
        "aarch64-macos.11.0", "macosx_11_0_arm64", (), ("-undefined", "dynamic_lookup")
    ),
}
# All that Python.h needs to know of a 64-bit system, for the stable ABI.
PYCONFIG = """#pragma once
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>
#define HAVE_SSIZE_T 1
#define HAVE_ERRNO_H 1
#define SIZEOF_INT 4
#define SIZEOF_LONG __SIZEOF_LONG__
#define SIZEOF_LONG_LONG 8
#define SIZEOF_SIZE_T 8
#define SIZEOF_VOID_P 8
#define SIZEOF_WCHAR_T __SIZEOF_WCHAR_T__
#ifdef _WIN32
#define MS_WINDOWS 1
#define MS_WIN32 1
#define MS_WIN64 1
#define HAVE_DECLSPEC_DLL 1
#define Py_ENABLE_SHARED 1
#define NT_THREADS 1
#else
#define HAVE_PTHREAD_H 1
#include <pthread.h>
#endif
"""


def python(*arguments: object) -> None:
    subprocess.run([sys.executable, *map(str, arguments)], check=True, cwd=ROOT)


def for_target(target: Target) -> list[str]:
    """pip's options for wheels that suit it."""
    tags = [f"--platform={tag}" for tag in (target.tag, *target.older_tags)]
    return ["--quiet", "--only-binary=:all:", "--python-version=3.11", *tags]


def python_headers() -> Path:
    folder = WORK / "python"
    if not folder.exists():
        shutil.copytree(sysconfig.get_path("include"), folder)
    (folder / "pyconfig.h").write_text(PYCONFIG, encoding="utf-8")
    return folder


def numpy_headers(name: str) -> Path:
    """They record the sizes of the target's types, so they come from its own wheel."""
    folder = WORK / name / "numpy"
    if not folder.exists():
        python(
            "-m", "pip", "download", *for_target(TARGETS[name]), "--dest", folder.parent, "numpy>=2"
        )
        with zipfile.ZipFile(next(folder.parent.glob("numpy-*.whl"))) as wheel:
            wheel.extractall(folder.parent, [n for n in wheel.namelist() if "/_core/include/" in n])
    return folder / "_core/include"


def stable_symbols() -> list[str]:
    """As the lines of a .def file."""
    import abi3info

    return [
        *(symbol.name for symbol in abi3info.FUNCTIONS),
        *(f"{symbol.name} DATA" for symbol in abi3info.DATAS),
    ]


def import_library(dll: str, exports: list[str]) -> Path:
    library = WORK / f"{Path(dll).stem}.lib"
    listing = library.with_suffix(".def")
    listing.write_text("\n".join([f"LIBRARY {dll}", "EXPORTS", *exports]), encoding="utf-8")
    python(*ZIG, "dlltool", "-m", "i386:x86-64", "-d", listing, "-l", library)
    return library


def compiled(name: str, sources: list[str]) -> Path:
    target, folder = TARGETS[name], WORK / name
    cc = [*ZIG, "cc", "-target", target.triple, "-g0"]
    flags = [
        *building.FLAGS,
        "-Werror",
        "-DNDEBUG",
        "-fPIC",
        *(f"-I{own}" for own in building.INCLUDES),
    ]
    flags += ["-isystem", python_headers(), "-isystem", numpy_headers(name)]
    objects = [folder / f"{source.replace('/', '-')}.o" for source in sources]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda c, o: python(*cc, *flags, "-c", c, "-o", o), sources, objects))
    if name == "windows":
        objects.append(import_library("python3.dll", stable_symbols()))
    python(*cc, "-shared", "-s", *objects, *target.link, "-o", folder / target.module)
    return folder / target.module


def unpacked_wheel() -> Path:
    """One for this machine, without its module. The others differ from it only in that."""
    folder = WORK / "native"
    shutil.rmtree(folder, ignore_errors=True)
    python("-m", "build", "--no-isolation", "--outdir", folder)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "files", [n for n in wheel.namelist() if not n.endswith(".so")])
    return folder / "files"


def packed(name: str, files: Path, module: Path) -> Path:
    target, description = TARGETS[name], next(files.glob("*.dist-info/WHEEL"))
    text = re.sub(r"(?m)^Tag: .*", f"Tag: cp310-abi3-{target.tag}", description.read_text("utf-8"))
    description.write_text(text, encoding="utf-8")
    DIST.mkdir(exist_ok=True)
    placed = Path(shutil.copy(module, files / "npr"))
    python("-m", "wheel", "pack", "--dest-dir", DIST, files)
    placed.unlink()
    return max(DIST.glob(f"*-{target.tag}.whl"), key=os.path.getmtime)


def audit(name: str, wheel: Path) -> None:
    python("-m", "abi3audit", "--strict", wheel)
    if name.startswith("linux"):
        shown = subprocess.check_output(
            [sys.executable, "-m", "auditwheel", "show", wheel], text=True
        )
        needed = re.search(r'platform\s+tag:\s+"manylinux_2_(\d+)', shown)
        if not needed or int(needed[1]) > 28:
            sys.exit(f"{wheel.name} does not suit its tag:\n{shown}")
    # Nothing that it needs may have to be built.
    python(
        "-m", "pip", "download", *for_target(TARGETS[name]), "--dest", WORK / name / "needs", wheel
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=list(TARGETS), help=", ".join(TARGETS))
    parser.add_argument("--compile-only", action="store_true")
    given = parser.parse_args()
    for name in set(given.targets) - set(TARGETS):
        parser.error(f"{name} is not one of {', '.join(TARGETS)}")
    sources = [*building.SOURCES, building.generate_loader()]
    modules = {name: compiled(name, sources) for name in given.targets}
    if not given.compile_only:
        files = unpacked_wheel()
        for name, module in modules.items():
            audit(name, packed(name, files, module))


if __name__ == "__main__":
    main()
