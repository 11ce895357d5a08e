"""Pictures as one LaTeX document: a `forest`, and a page, for each."""

import unicodedata
from collections.abc import Iterable, Iterator

from sygide.core.diagnostics import printable
from sygide.drawing.layout import Direction
from sygide.drawing.pictures import Picture

_DEEPEST_INDENT = 20
# Braces hide a character from forest's parser, and keep it out of ligatures.
_ESCAPES = str.maketrans(
    {
        **{character: f"{{{character}}}" for character in "[],=*"},
        **{character: f"{character}{{}}" for character in "-<>"},
        **{character: f"\\{character}" for character in "{}$&#_% "},
        "\\": r"\textbackslash{}",
        "►": r"$\triangleright$",
        "✓": r"$\surd$",
        "✗": r"$\times$",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
    }
)
_PREAMBLE = r"""\documentclass[border=8pt,multi=forest]{standalone}
\usepackage{iftex}
\usepackage[edges]{forest}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  % A character that pdfLaTeX lacks is shown by its code.
  \newcommand\standin[2]{%
    \ifcsname u8:\detokenize{#1}\endcsname\else\DeclareUnicodeCharacter{#2}{{[U+#2]}}\fi}"""
_SHAPES = {
    Direction.DOWN: "for tree={align=center, parent anchor=south, child anchor=north}",
    Direction.RIGHT: "forked edges, for tree={align=center, grow'=east, anchor=west}",
}


def latex(pictures: Iterable[Picture]) -> str:
    body = "\n".join(line for picture in pictures for line in _forest(picture)) or r"\mbox{}"
    rare = sorted(character for character in set(body) if character > "\xff")
    stand_ins = (rf"  \standin{{{character}}}{{{ord(character):04X}}}" for character in rare)
    return "\n".join([_PREAMBLE, *stand_ins, r"\fi", r"\begin{document}", body, "\\end{document}\n"])


def _forest(picture: Picture) -> Iterator[str]:
    if not picture.parents:
        return
    if picture.title:
        yield f"% {escaped(picture.title)}"
    yield r"\begin{forest}"
    yield _SHAPES[picture.direction]
    several = picture.parents.count(-1) > 1  # A forest has one root, so it is given an unseen one.
    lines = ["[, phantom"] * several
    open_points = [-1]
    for point, parent in enumerate(picture.parents):
        while open_points[-1] != parent:
            open_points.pop()
            lines[-1] += "]"
            if lines[-1].endswith("]" * _DEEPEST_INDENT):
                lines.append("")
        indent = "  " * min(len(open_points) - 1 + several, _DEEPEST_INDENT)
        lines.append(f"{indent}[{_node(picture, point)}")
        open_points.append(point)
    lines[-1] += "]" * (len(open_points) - 1 + several)
    yield from filter(None, lines)
    yield r"\end{forest}"


def _node(picture: Picture, point: int) -> str:
    lines = [escaped(line) for line in picture.captions[point]]
    if picture.numbered:
        lines[-1] = rf"\scriptsize {lines[-1]}"
    return "{" + r"\\".join(lines) + "}" + ", draw, rounded corners" * (point in picture.marked)


def escaped(text: str) -> str:
    return unicodedata.normalize("NFC", printable(text)).translate(_ESCAPES)
