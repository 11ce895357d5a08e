"""A whole run as one HTML page."""
