"""Unification, the solving of goals, chart parsing and generation."""
