"""A workbench for tree-transformation grammars."""
