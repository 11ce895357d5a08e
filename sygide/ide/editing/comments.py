"""Turning lines into comments, and back."""

from sygide.core.diagnostics import SygideError
from sygide.ide.editing.editor import Editor
from sygide.workspace.highlighting import comment_signs


def toggle_comment(editor: Editor) -> None:
    """On the selected lines, or else the cursor's."""
    if (signs := comment_signs(editor.tokenizer)) is None:
        raise SygideError("this kind of file has no comments")
    (top, _), (bottom, column) = sorted(editor.selection)
    rows = range(top, bottom + (column > 0 or bottom == top))
    lines, selection = editor.document.lines, editor.selection
    changed = toggled([lines[row] for row in rows], *signs)
    editor.history.checkpoint()
    editor.replace("\n".join(changed), (top, 0), (rows[-1], len(lines[rows[-1]])))
    editor.selection = type(selection)(*map(editor.clamp_visitable, selection))


def toggled(lines: list[str], opening: str, closing: str) -> list[str]:
    written = [line.strip() for line in lines if line.strip()]
    undoes = all(it.startswith(opening) and it.endswith(closing) for it in written)
    if closing and any(closing in (it[: -len(closing)] if undoes else it) for it in written):
        raise SygideError("these lines hold a comment already, and comments do not nest")

    def change(line: str) -> str:
        if not undoes:
            return f"{opening} {line}" + f" {closing}" * bool(closing)
        indent, _, text = line.partition(opening)
        text = text.removeprefix(" ")
        return indent + (text.rstrip().removesuffix(closing).removesuffix(" ") if closing else text)

    return [change(line) if line.strip() else line for line in lines]
