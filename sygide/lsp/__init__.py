"""The language server: what the IDE knows of a project, for other editors."""
