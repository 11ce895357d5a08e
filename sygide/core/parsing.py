"""Lark parsers whose errors speak the user's language rather than the parser's."""

import contextlib
import hashlib
import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from lark import Lark, Transformer, UnexpectedInput, logger

from sygide.core.names import NAME_PATTERN, listed
from sygide.core.notes import Fault
from sygide.core.resources import cache_folder

_NEXT_TOKEN = re.compile(rf"{NAME_PATTERN}|'[^'\n]*'|=>|--?>|[!$@]?[<>]=?|!=|\S")
_CURLY_QUOTES = "‘’“”«»´`"
_OPERATORS = {"|", "&", "||", "+", "-", "*", ":-", "^", "!"}
_COMPARISON = re.compile(r"[!$@]?[<>]=?|!?=")


class Parser:
    """A LALR parser, built on first use. `terms` gives the user's words for the named terminals."""

    def __init__(
        self,
        grammars: Sequence[Path],
        starts: Sequence[str],
        transformer: Transformer[Any, Any],
        terms: Mapping[str, str],
    ) -> None:
        self._grammars, self._starts, self._transformer, self._terms = grammars, starts, transformer, terms

    @cached_property
    def _lark(self) -> Lark:
        parts = [path.read_text(encoding="utf-8") for path in self._grammars]
        grammar = "\n".join([f"NAME: /{_for_lark(NAME_PATTERN)}/", *parts])
        options = {"parser": "lalr", "start": list(self._starts), "transformer": self._transformer}
        # Lark's default cache is a pickle in the shared temp folder, where anyone could plant one.
        cache = cache_folder() / f"parser-{hashlib.sha256(grammar.encode()).hexdigest()[:16]}.lark"
        with contextlib.suppress(OSError):
            cache.parent.mkdir(parents=True, exist_ok=True)
            logger.disabled = True  # A damaged cache is rebuilt; Lark would also log a traceback.
            return Lark(grammar, cache=str(cache), **options)
        return Lark(grammar, **options)

    def parse(self, text: str, start: str) -> Any:
        try:
            return self._lark.parse(text, start=start)
        except UnexpectedInput as error:
            raise self._explain(text, start, error) from None

    def _explain(self, text: str, start: str, error: UnexpectedInput) -> Fault:
        ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        position = len(text) if ended else error.pos_in_stream or 0
        accepted, unclosed = self._state_after(text[:position], start)
        token = _NEXT_TOKEN.search(text, position)
        found, at = (token[0], token.span()) if token else (".", (len(text), len(text) + 1))
        words = self._describe(accepted)
        if found in _CURLY_QUOTES:
            message = f"{found} is a typographic quote; write text between straight quotes: 'like this'"
        elif found == "'":
            message = "this quote is never closed; a quote inside a text is doubled: 'aujourd''hui'"
        elif text.startswith("/*", at[0]):
            message = "this comment is never closed with */"
        elif found == ")" and not unclosed:
            message = "this ')' closes nothing"
        elif unclosed and "')'" in words and found in (".", "=>", "/"):
            message, at = f"this '(' is not closed before '{found}'", (unclosed[-1], unclosed[-1] + 1)
        elif _COMPARISON.fullmatch(found) and "an operator" in words and "a comparison" not in words:
            message = (
                f"unexpected '{found}': put each comparison in its own parentheses, as in "
                "(a = b) & (c = d), and separate assignments with ';'"
            )
        else:
            shown = "the full stop" if token is None else found if found[0] == "'" else f"'{found}'"
            message = f"expected {listed(words, 'or', most=12)} before {shown}"
        return Fault(message, at)

    def _state_after(self, prefix: str, start: str) -> tuple[set[str], list[int]]:
        """The terminals that may follow the prefix, and where its unclosed parentheses are."""
        parser = self._lark.parse_interactive(prefix, start=start)
        unclosed: list[int] = []
        for token in parser.exhaust_lexer():
            if token == "(":
                unclosed.append(token.start_pos or 0)
            elif token == ")":
                unclosed.pop()
        return parser.accepts(), unclosed  # type: ignore[no-untyped-call]

    def _describe(self, accepted: set[str]) -> list[str]:
        words = {self._terms.get(name) or self._literal(name) for name in accepted}
        operators = {f"'{operator}'" for operator in _OPERATORS}
        if "'||'" in words:
            words = (words - operators) | {"an operator"}
        if "a comparison" in words:
            words -= {"'='", "'<'", "'>'"}
        if "'^'" in words:
            words = (words - operators - {"a name", "a quoted text", "'('", "'%'"}) | {"a value"}
        return sorted(words, key=lambda word: (word[0] == "'", word))

    def _literal(self, terminal: str) -> str:
        return "a full stop" if terminal == "$END" else f"'{self._lark.get_terminal(terminal).pattern.value}'"


def _for_lark(pattern: str) -> str:
    """Lark expands escapes itself, and ends a pattern at a slash."""
    return pattern.replace("/", r"\/")
