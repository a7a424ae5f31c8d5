"""Frames that are made from given buffers or photographs."""
