"""The styles, one file each. Use them through the top-level package, as `npr.comic`."""
