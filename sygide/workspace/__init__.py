"""Projects: finding, building, watching and running them."""
