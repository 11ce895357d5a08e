"""What an editor asks about a project: names, their uses, and changes across files. It needs no screen."""
