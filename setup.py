"""Builds the C extension, and puts the shaders and the default font in the package."""

import os
import runpy
import shutil
from concurrent.futures import ThreadPoolExecutor
from importlib import resources
from pathlib import Path
from types import SimpleNamespace

import numpy
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

building = SimpleNamespace(**runpy.run_path("csrc/building.py", run_name="building"))
FLAGS = building.FLAGS + ["-Werror"] * bool(os.environ.get("NPR_WERROR"))
FLAGS += ["-g0"] * ("CFLAGS" not in os.environ)  # which takes a third off the time


def copy_font(package: Path) -> None:
    """font-roboto has no wheels, so users could not install it without building."""
    (package / "_font").mkdir(parents=True, exist_ok=True)
    for name in ("Roboto-Medium.ttf", "LICENSE"):
        (package / "_font" / name).write_bytes(
            (resources.files("font_roboto") / "files" / name).read_bytes()
        )


class BuildExtension(build_ext):
    def _is_current(self) -> bool:
        built, inputs = (
            Path(self.get_ext_fullpath("npr._core")),
            building.SOURCES + building.HEADERS,
        )
        return built.exists() and built.stat().st_mtime > max(map(os.path.getmtime, inputs))

    def run(self) -> None:
        if self.inplace:
            copy_font(Path("src/npr"))
        # An editable install would otherwise compile again for each extra.
        if self.force or not (self.inplace and self._is_current()):
            self.extensions[0].sources.append(building.generate_loader())
            super().run()

    def build_extensions(self) -> None:
        compile_in_turn = self.compiler.compile

        def compile_together(sources: list[str], **options: object) -> list[str]:
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                return list(pool.map(lambda one: compile_in_turn([one], **options)[0], sources))

        self.compiler.compile = compile_together
        super().build_extensions()


class BuildPackage(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            package = Path(self.build_lib, "npr")
            shutil.rmtree(package / "_shaders", ignore_errors=True)
            shutil.copytree("shaders", package / "_shaders")
            copy_font(package)


setup(
    ext_modules=[
        Extension(
            "npr._core",
            sources=list(building.SOURCES),
            depends=building.HEADERS,
            include_dirs=[*building.INCLUDES, numpy.get_include()],
            extra_compile_args=FLAGS,
            libraries=["dl", "m", "pthread"],
            py_limited_api=True,
        )
    ],
    cmdclass={"build_ext": BuildExtension, "build_py": BuildPackage},
    options={"bdist_wheel": {"py_limited_api": "cp310"}},
)
