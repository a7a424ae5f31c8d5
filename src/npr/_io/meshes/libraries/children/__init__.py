"""What runs in a child process. Each module's `extract(name)` reads one file with one library, and
returns plain data or the text of an error. None imports npr, or another of them."""
