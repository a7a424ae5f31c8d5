"""Python imports the compiled module of this name in preference, so this runs only without it."""

raise ImportError("npr's C extension is not built. In a clone, run `make setup` or `pip install .`")
