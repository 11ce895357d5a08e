"""What the IDE remembers of its user's choices."""

import json
from pathlib import Path
from typing import Any

from platformdirs import user_config_path

from sygide.core.diagnostics import SygideError
from sygide.core.files import read_source, write_atomically

VERSION = 1


def config_folder() -> Path:
    return user_config_path("sygide")


def read_settings() -> dict[str, Any]:
    path = config_folder() / "settings.json"
    if not path.exists():
        return {"version": VERSION}
    source = read_source(path)
    try:
        settings = json.loads(source.text)
    except (ValueError, RecursionError) as error:
        place = source.span(getattr(error, "pos", 0))
        raise SygideError("the settings are not JSON; mend or delete this file", place) from None
    if not isinstance(settings, dict) or settings.get("version") != VERSION:
        raise SygideError(f"this sygide reads only settings of version {VERSION}", source.span(0))
    return settings


def remember(name: str, value: str) -> None:
    """Other settings are kept, and a file that cannot be understood is left as it is."""
    text = json.dumps({**read_settings(), name: value}, indent=2)
    path = config_folder() / "settings.json"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SygideError(f"cannot make the folder {path.parent}: {error.strerror}") from None
    write_atomically(path, f"{text}\n".encode())
