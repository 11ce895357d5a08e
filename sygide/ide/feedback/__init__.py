"""What each save changed: the suite, the counts in the gutter, and the profile."""
