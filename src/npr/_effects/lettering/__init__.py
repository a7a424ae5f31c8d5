"""Lettering: fonts, layout, glyphs, and `text`."""
