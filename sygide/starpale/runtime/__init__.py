"""Passes over a multi-tree that stays packed."""
