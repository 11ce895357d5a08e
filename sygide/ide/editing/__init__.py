"""The editor: open files, their tabs, and saving."""
