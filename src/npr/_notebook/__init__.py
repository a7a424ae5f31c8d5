"""Shows results, and lets users play with options."""
