"""Turns checked schemas and results into Python functions."""
