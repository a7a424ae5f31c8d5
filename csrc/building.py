"""How the C core is compiled. setup.py builds for this machine, and tools/wheels.py for others."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
GLAD = "build/glad"
EGL_EXTENSIONS = (
    "EGL_EXT_device_base,EGL_EXT_platform_base,EGL_EXT_platform_device,"
    "EGL_MESA_platform_surfaceless,EGL_NV_device_cuda"
)
FLAGS = [
    *("-std=c11", "-fvisibility=hidden", "-O3", "-ffp-contract=off", "-fno-math-errno"),
    *("-Wall", "-Wextra", "-Wshadow", "-Wno-unused-parameter"),
    *("-DPy_LIMITED_API=0x030A0000", "-D_POSIX_C_SOURCE=200809L"),
]
INCLUDES = ["csrc", "shaders", f"{GLAD}/include"]


def _files(pattern: str) -> list[str]:
    return sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob(pattern))


# All these paths are relative to ROOT.
SOURCES = _files("csrc/**/*.c")
HEADERS = [*_files("csrc/**/*.h"), "csrc/building.py", "shaders/lib/layout.glsl"]


def generate_loader() -> str:
    """Writes the OpenGL loader, and returns its source file."""
    # --reproducible uses the specifications that ship with glad, not the network.
    glad = [sys.executable, "-m", "glad", "--quiet", "--reproducible", f"--out-path={ROOT / GLAD}"]
    for api, extensions in (("gl:core=3.3", ""), ("egl=1.5", EGL_EXTENSIONS)):
        subprocess.run([*glad, f"--api={api}", f"--extensions={extensions}", "c"], check=True)
    return f"{GLAD}/src/gl.c"
