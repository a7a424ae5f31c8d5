"""What is inferred about buffers that another program made."""
