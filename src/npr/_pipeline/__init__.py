"""From a scene or buffers to passes, and from passes to arrays."""
