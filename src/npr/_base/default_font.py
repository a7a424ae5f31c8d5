"""The font that is installed with npr."""

from importlib import resources


def default_font() -> str:
    return str(resources.files("npr") / "_font" / "Roboto-Medium.ttf")
