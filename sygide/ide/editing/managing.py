"""Making, renaming and deleting the project's files. Nothing is overwritten, and nothing is destroyed."""

import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from sygide.core.diagnostics import SygideError, printable
from sygide.core.files import is_inside
from sygide.ide.editing import saving
from sygide.ide.editing.dialogs import Prompt
from sygide.ide.editing.drafts import state_folder
from sygide.ide.editing.editor import Editor
from sygide.ide.editing.tabs import EditorTabs
from sygide.ide.widgets.dialogs import Question
from sygide.workspace.formalisms import BY_KIND, template_for

_KINDS = ("telesi", "opale", "agate", "dch", "dct", "var", "fmt", *BY_KIND, "txt", "ptb")
_ENDINGS = f"The ending tells its kind: .{', .'.join(_KINDS)}…"


class Managing:
    def __init__(self, root: Path, tabs: EditorTabs, rebuild: Callable[[], None]) -> None:
        self._root, self._tabs, self._rebuild = root, tabs, rebuild

    async def new(self) -> None:
        if typed := await self._tabs.app.push_screen_wait(Prompt("New file", f"Its name. {_ENDINGS}")):
            with self._changing(f"make {typed}"):
                name = self._make_room(typed)
                with (self._root / name).open("x", encoding="utf-8") as file:
                    file.write(template_for(name))
            self._tabs.open(name)

    async def rename(self) -> None:
        editor = self._current()
        old = editor.file.name
        typed = await self._tabs.app.push_screen_wait(
            Prompt("Rename the file", f"A new name for {old}:", old)
        )
        if typed and typed != old:
            with self._changing(f"rename {old}"):
                name = self._make_room(typed)
                editor.file.path.rename(self._root / name)
            self._tabs.rename(editor, name)

    async def delete(self) -> None:
        editor = self._current()
        name = editor.file.name
        answers = {"keep": "Keep it", "delete": "Delete it"}
        question = Question(
            "Delete the file", f"Take {name} out of the project? A copy will be kept.", answers
        )
        if await self._tabs.app.push_screen_wait(question) != "delete":
            return
        if await saving.may_close([editor], "delete"):
            copy = state_folder(self._root, "deleted") / str(time.time_ns()) / editor.file.path.name
            with self._changing(f"delete {name}"):
                copy.parent.mkdir(mode=0o700, parents=True)
                shutil.move(editor.file.path, copy)
            await self._tabs.drop(editor)
            self._tabs.notify(f"Its copy is {copy}", title=f"Deleted {name}", timeout=12, markup=False)

    def _current(self) -> Editor:
        editor = self._tabs.current
        if editor is None or not is_inside(editor.file.path, self._root):
            raise SygideError("first open one of the project's files")
        return editor

    def _make_room(self, typed: str) -> str:
        name = PurePosixPath(typed)
        if printable(typed) != typed or name.is_absolute() or not is_inside(self._root / name, self._root):
            raise SygideError(f"{printable(typed)} is not a name inside the project's folder")
        if any(part.startswith((".", "#")) for part in name.parts):
            raise SygideError("a name that starts with . or # would be hidden from the project")
        if os.path.lexists(self._root / name) or str(name) in self._tabs.editors:
            raise SygideError(f"there is already a file {name}")
        (self._root / name).parent.mkdir(parents=True, exist_ok=True)
        return str(name)

    @contextmanager
    def _changing(self, what: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise SygideError(f"cannot {what}: {error.strerror}") from None
        self._rebuild()
