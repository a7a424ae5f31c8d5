"""Passes that several styles share."""
