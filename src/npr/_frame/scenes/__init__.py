"""Frames that are drawn from geometry, with their shadows."""
