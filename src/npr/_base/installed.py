"""The font and the paintings that are installed with npr."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]
PAINTINGS = ("crayon", "gouache", "engraving", "charcoal", "watercolor")


def default_font() -> str:
    return str(PACKAGE / "_font" / "Roboto-Medium.ttf")


def painting_file(name: str) -> Path:
    return PACKAGE / "samples" / "spheres" / f"{name}.webp"
