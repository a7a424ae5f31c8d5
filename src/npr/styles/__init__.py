"""The styles. Each registers itself when it is imported."""
