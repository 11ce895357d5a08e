"""The list of names that opens under the cursor."""

import re
from functools import partial

from rich.cells import cell_len

from sygide.core.names import NAME_PATTERN, composed
from sygide.core.symbols import Symbol
from sygide.ide.editing.editor import Editor
from sygide.ide.editing.tabs import EditorTabs
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.rows import Row, RowList
from sygide.workspace.language.service import Completions

_PARTIAL_NAME = re.compile(rf"(?:{NAME_PATTERN})?")
_MOST_ROWS, _WIDTH = 8, 44
_MOVES = {"up": -1, "down": 1, "pageup": -_MOST_ROWS, "pagedown": _MOST_ROWS}


class CompletionList(RowList, can_focus=False):
    DEFAULT_CSS = """CompletionList {
        display: none; position: absolute; overlay: screen; constrain: inside none;
        background: $panel; overflow-x: hidden;
    }"""

    def __init__(self) -> None:
        super().__init__()
        self.marks_place = True
        self._editor: Editor | None = None
        self._start = (0, 0)
        self._symbols: list[Symbol] = []

    def offer(self, editor: Editor, row: int, completions: Completions) -> None:
        """A lone choice is taken at once."""
        self.close()
        self._editor, self._symbols = editor, completions.symbols
        self._start = row, completions.column - 1
        fitting = self._fitting()
        if fitting is not None and len(fitting) == 1:
            self._take(fitting[0])
        elif fitting == []:
            self.notify("No name fits here.", timeout=2)
        editor.key_filter = self._handle
        self.follow()

    def follow(self) -> None:
        """Narrow the list to what has been typed since; close it if the cursor has left the name."""
        fitting, editor = self._fitting(), self._editor
        if not fitting or not editor:
            self.close()
            return
        width = max(cell_len(symbol.name) for symbol in fitting)
        self.set_count(len(fitting), lambda index: self._row_of(fitting[index], width))
        self.move_to(0)
        height = min(len(fitting), _MOST_ROWS)
        x, y = editor.cursor_screen_offset
        x -= editor.cursor_location[1] - self._start[1] + 1
        y += 1 if y + height < self.screen.size.height - 2 else -height
        left, top = editor.query_ancestor(EditorTabs).region.offset
        self.styles.width, self.styles.height = max(_WIDTH, width + 4), height
        self.styles.offset = x - left, y - top
        self.display = True

    def close(self) -> None:
        if self._editor:
            self._editor.key_filter = None
            self._editor, self.display = None, False

    def _fitting(self) -> list[Symbol] | None:
        if self._editor is None or not self._editor.has_focus:
            return None
        (row, column), start = self._editor.cursor_location, self._start
        typed = self._editor.document[row][start[1] : column]
        if row != start[0] or column < start[1] or not _PARTIAL_NAME.fullmatch(typed):
            return None
        typed = composed(typed).casefold()
        by_name = {it.name: it for it in reversed(self._symbols)}
        unique = (by_name[name] for name in dict.fromkeys(it.name for it in self._symbols))
        return [it for it in unique if it.name.lstrip("&%$").casefold().startswith(typed)]

    def _row_of(self, symbol: Symbol, width: int) -> Row:
        name = f" {symbol.name}{' ' * (width - cell_len(symbol.name))}  "
        note = f"{symbol.kind} {symbol.detail}" if symbol.path else symbol.detail
        return Row([Chunk(name), Chunk(note, "quiet")], partial(self._take, symbol))

    def _take(self, symbol: Symbol) -> None:
        if editor := self._editor:
            row, column = self._start
            has_sign = editor.document[row][:column].endswith(symbol.name[0]) and symbol.name[0] in "&%$"
            self.close()
            editor.replace(
                symbol.name[has_sign:], self._start, editor.cursor_location, maintain_selection_offset=False
            )

    def _handle(self, key: str) -> bool:
        if key in _MOVES:
            self.action_move(_MOVES[key])
        elif key in ("enter", "tab"):
            self.action_choose()
        elif key == "escape":
            self.close()
        else:
            return False
        return True
