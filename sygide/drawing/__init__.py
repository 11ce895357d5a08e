"""Tree layout and its renderers."""
