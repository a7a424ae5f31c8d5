"""Cleaned surfaces, curvature and strokes, with no OpenGL."""
