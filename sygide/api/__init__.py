"""What `import sygide` offers. No other class may reach a caller."""

from sygide.api.errors import Error
from sygide.api.points import Point
from sygide.api.project import Project
from sygide.api.results import Reading, Result

__all__ = ["Error", "Point", "Project", "Reading", "Result"]
