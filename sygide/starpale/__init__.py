"""STAR-PALE: rules applied in parallel to sliced multi-trees."""
