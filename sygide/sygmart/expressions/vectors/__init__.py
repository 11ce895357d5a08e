"""External variables: vectors and matrices (manual §1.4.3).

`arrays` imports NumPy, so it and its users (`operands`, `functions`, `operations`) are imported only when a
grammar calls for them.
"""
