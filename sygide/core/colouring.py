"""Colouring a formalism's source, a line at a time."""

import re

Token = tuple[int, int, str]


class LineTokenizer:
    """A regular expression for each role, tried in order; only a block comment spans lines.

    The state is 1 inside such a comment, else 0.
    """

    def __init__(self, remark: str = "", block: tuple[str, str] | None = None, /, **patterns: str) -> None:
        """`remark` starts a comment that goes to the end of its line."""
        self.comment_signs = (remark, "") if remark else block
        self._block = block
        comments = [f"{re.escape(remark)}.*"] if remark else []
        if block:
            comments.append("{}.*?{}".format(*map(re.escape, block)))
        own = {"comment": "|".join(comments), "unclosed": f"{re.escape(block[0])}.*" if block else ""}
        self._pattern = re.compile(
            "|".join(f"(?P<{role}>{it})" for role, it in (own | patterns).items() if it)
        )

    def tokens(self, line: str, state: int) -> list[Token]:
        return [(a, b, "comment" if role == "unclosed" else role) for a, b, role in self._scan(line, state)]

    def state_after(self, line: str, state: int) -> int:
        if not (self._block and (state or self._block[0] in line)):
            return 0
        return int(any(role == "unclosed" for _, _, role in self._scan(line, state)))

    def _scan(self, line: str, state: int) -> list[Token]:
        start = 0
        if state and self._block:
            if (end := line.find(self._block[1])) < 0:
                return [(0, len(line), "unclosed")]
            start = end + len(self._block[1])
        found = [(*it.span(), it.lastgroup) for it in self._pattern.finditer(line, start) if it.lastgroup]
        return [(0, start, "comment"), *found] if start else found
