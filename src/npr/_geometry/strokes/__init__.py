"""Line drawings as vectors: finding strokes, styling them, and writing them out."""
