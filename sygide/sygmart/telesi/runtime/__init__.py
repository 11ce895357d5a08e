"""Runs a compiled network on a structure."""
