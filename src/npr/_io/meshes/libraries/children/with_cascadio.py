"""STEP, as the bytes of a GLB file."""

from __future__ import annotations

from pathlib import Path

STEP_CHORD, STEP_ANGLE = 0.01, 0.2  # how closely triangles follow a surface: by length, in radians


def extract(name: str) -> bytes | str:
    import cascadio

    glb = cascadio.load(
        Path(name).read_bytes(), tol_linear=STEP_CHORD, tol_angular=STEP_ANGLE, tol_relative=True
    )
    return glb or "it is truncated, or is not a STEP file"
