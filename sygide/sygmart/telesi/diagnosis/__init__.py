"""Finding how near a schema comes to matching, and what stands in its way."""
