"""The course: its list of lessons, and the workbench of one lesson."""
