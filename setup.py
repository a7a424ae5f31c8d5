"""Builds the C extension, with a generated OpenGL loader, and puts the shaders in the package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

GLAD = Path("build/glad")
EGL_EXTENSIONS = (
    "EGL_EXT_device_base,EGL_EXT_platform_base,EGL_EXT_platform_device,"
    "EGL_MESA_platform_surfaceless,EGL_NV_device_cuda"
)
FLAGS = [
    "-std=c11",
    "-fvisibility=hidden",
    "-O3",
    "-ffp-contract=off",
    "-fno-math-errno",
    "-Wall",
    "-Wextra",
    "-Wshadow",
]
FLAGS += ["-Wno-unused-parameter"]
if os.environ.get("NPR_WERROR"):
    FLAGS.append("-Werror")


class BuildExtension(build_ext):
    def run(self) -> None:
        # --reproducible uses the specifications that ship with glad, not the network.
        glad = [sys.executable, "-m", "glad", "--quiet", "--reproducible", f"--out-path={GLAD}"]
        for api, extensions in (("gl:core=3.3", ""), ("egl=1.5", EGL_EXTENSIONS)):
            subprocess.run([*glad, f"--api={api}", f"--extensions={extensions}", "c"], check=True)
        self.extensions[0].sources.append(str(GLAD / "src/gl.c"))
        super().run()


class BuildPackage(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            target = Path(self.build_lib, "npr", "_shaders")
            shutil.rmtree(target, ignore_errors=True)
            shutil.copytree("shaders", target)


setup(
    ext_modules=[
        Extension(
            "npr._core",
            sources=sorted(map(str, Path("csrc").rglob("*.c"))),
            depends=[*sorted(map(str, Path("csrc").rglob("*.h"))), "shaders/lib/layout.glsl"],
            include_dirs=["csrc", "shaders", str(GLAD / "include"), numpy.get_include()],
            define_macros=[("Py_LIMITED_API", "0x030A0000"), ("_POSIX_C_SOURCE", "200809L")],
            extra_compile_args=FLAGS,
            libraries=["dl", "m", "pthread"],
            py_limited_api=True,
        )
    ],
    cmdclass={"build_ext": BuildExtension, "build_py": BuildPackage},
    options={"bdist_wheel": {"py_limited_api": "cp310"}},
)
