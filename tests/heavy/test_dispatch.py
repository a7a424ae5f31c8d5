"""The C rasteriser gives the same bytes with and without AVX2."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import npr

ROOT = Path(__file__).parents[2]
RENDER = """
import sys, numpy as np, npr
from shapes import floor
texture = np.random.default_rng(0).integers(0, 256, (32, 32, 4), np.uint8)
translucent = npr.Material(texture=texture, blend=True)
scene = [*npr.samples.still_life().meshes, floor(1.5, 0.8, material=translucent)]
outputs = ["color", "albedo", "depth", "normal", "id", "shadow", "comic", "ink"]
arrays = {}
for n, camera in enumerate([None, npr.Orbit(70, 25, zoom=3), npr.Orbit(orthographic=True)]):
    out = npr.render(scene, outputs, size=(203, 150), camera=camera)
    arrays |= {f"{name}{n}": array for name, array in out.items()}
np.savez(sys.argv[1], **arrays, module=npr._core.__file__)
"""


def has_avx2_version(module):
    return b"compete_all_avx2" in Path(module).read_bytes()


def test_equal_bytes(tmp_path):
    if not has_avx2_version(npr._core.__file__) or "avx2" not in Path("/proc/cpuinfo").read_text():
        pytest.skip("this build or this processor has no AVX2")
    plain = tmp_path / "lib"
    build = ["setup.py", "--quiet", "build", "--build-base", tmp_path, "--build-lib", plain]
    flags = {"CPPFLAGS": "-DNPR_NO_DISPATCH"}
    subprocess.run([sys.executable, *build], check=True, cwd=ROOT, env=os.environ | flags)
    for name, path in (("with", ""), ("without", plain)):
        paths = {"PYTHONPATH": f"{path}{os.pathsep}{ROOT / 'tests'}", "NPR_RASTER": "c"}
        command = [sys.executable, "-c", RENDER, name]
        subprocess.run(command, check=True, cwd=tmp_path, env=os.environ | paths)
    with np.load(tmp_path / "with.npz") as fast, np.load(tmp_path / "without.npz") as slow:
        assert not has_avx2_version(slow["module"].item())
        for name in set(fast) - {"module"}:
            assert fast[name].tobytes() == slow[name].tobytes(), name
