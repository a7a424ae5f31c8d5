"""Styles of the user's own: one pass of GLSL, or a function that describes several."""
