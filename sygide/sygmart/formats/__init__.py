"""The dictionary of formats: `.fmt` files (manual §5.1)."""
