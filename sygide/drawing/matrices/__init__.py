"""Attribute-value matrices, as text, SVG and LaTeX."""
