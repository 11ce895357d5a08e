"""Suites: plain-text files of inputs and expected outputs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import groupby

from sygide.core.diagnostics import Diagnostic
from sygide.core.names import composed, listed, suggestion
from sygide.core.source import LINE_END, Source, Span
from sygide.core.structure import MAX_DIMENSIONS
from sygide.core.typography import NO_BREAK_SPACE
from sygide.formats import FORMATS

VERSION = 1
HEADING = f"sygide suite {VERSION}"
_HEADING = re.compile(r"\s*sygide\s+suite\s+([0-9]{1,9})\s*", re.IGNORECASE)
_LINE = re.compile(r"([^\r\n]*)(\r\n|\r|\n|\Z)")
_OPTIONS = {
    "skip": [""],
    "entry": None,
    "start": None,
    "var": None,
    "dimensions": [str(count + 1) for count in range(MAX_DIMENSIONS)],
    "from": [name for name, format_ in FORMATS.items() if format_.readable],
    "to": list(FORMATS),
}


@dataclass(frozen=True)
class Case:
    span: Span  # of its first `>` line
    input: str
    expected: tuple[str, ...] | None  # None until one is recorded
    options: Mapping[str, str]
    place: tuple[int, int]  # of its `=` lines in the source, or where they would go

    @property
    def title(self) -> str:
        return " ".join(self.input.split())[:100]


@dataclass
class Suite:
    source: Source
    cases: list[Case] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)

    def with_outputs(self, outputs: Mapping[int, tuple[str, ...]]) -> str:
        """The text with these cases' `=` lines rewritten, by case number. No other character changes."""
        text = self.source.text
        first_end = LINE_END.search(text)
        line_end = first_end[0] if first_end else "\n"
        for number in sorted(outputs, reverse=True):
            start, end = self.cases[number].place
            lines = [f"= {line}".rstrip() for line in outputs[number] or ("",)]
            text = text[:start] + line_end * (start == end) + line_end.join(lines) + text[end:]
        return text


def comparable(text: str) -> tuple[str, ...]:
    """The lines of an output, without what an editor may add, strip or respell."""
    text = NO_BREAK_SPACE.sub(" ", composed(text)).rstrip()
    return tuple(line.rstrip() for line in LINE_END.split(text)) if text else ()


def read_suite(source: Source) -> Suite:
    suite = Suite(source)
    lines = [line for line in _LINE.finditer(source.text) if not line[1].lstrip().startswith("#")]
    first = next((line for line in lines if line[1].strip()), None)
    if first and (heading := _HEADING.fullmatch(first[1])):
        lines.remove(first)
        if int(heading[1]) > VERSION:
            message = f"this suite needs a newer sygide: this one reads version {VERSION}"
            suite.diagnostics.append(Diagnostic(message, source.span(*first.span(1))))
            return suite
    for is_filled, paragraph in groupby(lines, lambda line: bool(line[1].strip())):
        if is_filled:
            _read_paragraph(list(paragraph), suite)
    return suite


def _read_paragraph(lines: list[re.Match[str]], suite: Suite) -> None:
    def error(line: re.Match[str], message: str) -> None:
        suite.diagnostics.append(Diagnostic(message, suite.source.span(*line.span(1))))

    options: dict[str, str] = {}
    inputs: list[re.Match[str]] = []
    outputs: list[re.Match[str]] = []
    for line in lines:
        mark = line[1].lstrip()[0]
        if mark in "@>" and outputs:
            _add_case(inputs, outputs, options, suite)
            options, inputs, outputs = {}, [], []
        if mark == "@":
            for problem in _read_options(_content(line), options):
                error(line, problem)
        elif mark == ">":
            inputs.append(line)
        elif mark == "=" and inputs and (not outputs or outputs[-1].end() == line.start()):
            outputs.append(line)
        elif mark == "=":
            error(line, "an expected output comes after its input, with no blank line or comment inside it")
        else:
            error(
                line, "a line starts with '>' (input), '=' (expected output), '@' (options) or '#' (comment)"
            )
    if inputs:
        _add_case(inputs, outputs, options, suite)
    elif options:
        error(lines[0], "options belong to one case: put them just before its '>' line")


def _content(line: re.Match[str]) -> str:
    text = line[1].lstrip()[1:]
    return text[1:] if text[:1] in (" ", "\xa0", "\u202f") else text


def _read_options(text: str, options: dict[str, str]) -> list[str]:
    problems = []
    for word in re.sub(r"\s*=\s*", "=", text).split():
        name, _, value = word.partition("=")
        allowed = _OPTIONS.get(name)
        if name not in _OPTIONS:
            problems.append(
                f"unknown option '{name}'{suggestion(name, _OPTIONS) or f'; use {listed(_OPTIONS)}'}"
            )
        elif value not in allowed if allowed else not value:
            problems.append(
                f"write {name}" + (f"={listed(allowed or ['NAME'], 'or')}" if name != "skip" else "")
            )
        else:
            options[name] = value
    return problems


def _add_case(
    inputs: list[re.Match[str]], outputs: list[re.Match[str]], options: dict[str, str], suite: Suite
) -> None:
    expected = comparable("\n".join(map(_content, outputs))) if outputs else None
    place = (outputs[0].start(), outputs[-1].end(1)) if outputs else (inputs[-1].end(1),) * 2
    text = "".join(f"{_content(line)}\n" for line in inputs)
    suite.cases.append(Case(suite.source.span(*inputs[0].span(1)), text, expected, options, place))
