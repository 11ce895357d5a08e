"""Tree layout, and drawings made of terminal cells."""
