"""Breakpoints, the timeline and the network."""
