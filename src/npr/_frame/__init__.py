"""A source as textures: its surface, lights, shadows and label passes."""
