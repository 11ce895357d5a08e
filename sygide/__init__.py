"""A workbench for tree-transformation grammars. Its whole public API is here: see docs/api.md."""

# Every command imports this file, so it imports nothing, not even `typing`, until a name is asked for.
TYPE_CHECKING = False

__all__ = ["Error", "Point", "Project", "Reading", "Result"]

if TYPE_CHECKING:
    from sygide.api import Error, Point, Project, Reading, Result
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'sygide' has no attribute {name!r}")
        from sygide import api

        return getattr(api, name)

    def __dir__():
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
