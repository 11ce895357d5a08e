"""Choosing what to run."""
