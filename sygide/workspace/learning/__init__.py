"""Lessons, and what a learner has done with them."""
