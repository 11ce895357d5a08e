"""The folders that ship with sygide, and the user's own."""

from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).parent.parent


def bundled(name: str) -> Path:
    """`lessons`, `themes` or `sample_projects`: inside an installed package, beside it in a checkout."""
    installed = _PACKAGE / "bundled" / name
    return installed if installed.is_dir() else _PACKAGE.parent / name


def cache_folder() -> Path:
    """Everything here may be deleted or damaged without harm. The folder may not exist."""
    return user_cache_path("sygide")
