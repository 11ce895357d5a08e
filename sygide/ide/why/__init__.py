"""Why a rule did not apply, and where a schema is present."""
