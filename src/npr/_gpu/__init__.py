"""The pass graph, and the GLSL that it runs."""
