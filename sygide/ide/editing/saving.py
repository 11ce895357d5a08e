"""Saving, and the questions it may raise. No answer loses anyone's text."""

from collections.abc import Awaitable, Callable, Sequence

from sygide.core.diagnostics import SygideError
from sygide.core.files import Encoding, write_atomically
from sygide.core.names import listed
from sygide.core.source import Source
from sygide.ide.editing.editor import Editor
from sygide.ide.widgets.dialogs import Question


async def save(editor: Editor) -> bool:
    """Whether the editor and the disk now agree. To be awaited in a worker."""
    try:
        if editor.file.read() not in (None, editor.file.data):
            return await _settle_conflict(editor)
        return await _write(editor)
    except SygideError as error:
        message = error.diagnostic.message
        editor.notify(
            f"{message}. Your edits are still here.", title="Not saved", severity="error", markup=False
        )
        return False


async def may_close(
    editors: Sequence[Editor], verb: str, put_aside: Callable[[], Awaitable[bool]] | None = None
) -> bool:
    """Offer to save those that need it. `put_aside` is the way out where nothing can be saved."""
    unsaved = [editor for editor in editors if editor.edited or editor.disk_differs]
    if not unsaved:
        return True
    answers = {"save": f"Save, then {verb}", "discard": f"Throw my edits away and {verb}"}
    if put_aside and all(editor.edited for editor in unsaved):
        answers["aside"] = f"Put my edits aside for next time, and {verb}"
    text = f"Your text of {listed(editor.file.name for editor in unsaved)} is not saved."
    answer = await unsaved[0].app.push_screen_wait(Question("Unsaved edits", text, answers))
    if answer == "save":
        return all([await save(editor) for editor in unsaved])
    if answer == "aside" and put_aside:
        return await put_aside()
    return answer == "discard"


async def _write(editor: Editor) -> bool:
    encoding = await _choose_encoding(editor)
    if encoding is None:
        return False
    if editor.edited or editor.file.read() != editor.file.data:
        editor.file.write(editor.text, encoding)
    editor.note_saved()
    return True


async def _choose_encoding(editor: Editor) -> Encoding | None:
    file, text = editor.file, editor.text
    offset = file.first_unwritable(text)
    if offset is None:
        return file.encoding
    line, column = Source(file.name, text).position(offset)
    question = Question(
        "This character does not fit",
        f"{file.name} is in {file.encoding.codec.upper()}, which has no “{text[offset]}” (line {line}).",
        {"show": "Take me to the character", "utf-8": "Save the file as UTF-8, which has every character"},
    )
    answer = await editor.app.push_screen_wait(question)
    if answer == "show":
        editor.move_cursor((line - 1, column - 1), center=True)
    return Encoding() if answer == "utf-8" else None


async def _settle_conflict(editor: Editor) -> bool:
    file = editor.file
    if not editor.edited:
        editor.reload()
        return True
    theirs, mine = file.spare_path("theirs"), file.spare_path("mine")
    question = Question(
        "Changed on disk",
        f"Another program changed {file.name} while you were editing it. Both texts will be kept.",
        {
            "mine": f"Save mine; keep the other as {theirs.name}",
            "theirs": f"Load the other; keep mine as {mine.name}",
        },
    )
    answer = await editor.app.push_screen_wait(question)
    if answer == "mine":
        write_atomically(theirs, file.read() or b"")
        return await _write(editor)
    if answer == "theirs":
        encoding = file.encoding if file.first_unwritable(editor.text) is None else Encoding()
        write_atomically(mine, encoding.encode(editor.text))
        editor.reload()
    return answer is not None
