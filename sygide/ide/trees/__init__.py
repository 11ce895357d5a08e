"""The drawn trees, and the label of the selected point."""
