"""`layers`: a picture as the stack of layers that a paint program would keep it in."""
