"""Themes, and the export of trees and runs."""
