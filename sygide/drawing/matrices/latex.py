"""Matrices as one LaTeX document: nested arrays, and a page for each matrix."""

from collections.abc import Iterable, Iterator

from sygide.core.matrix import Matrix
from sygide.drawing.latex import escaped
from sygide.drawing.matrices.entries import Entry, wholes

_PREAMBLE = r"""\documentclass[border=8pt,multi=reading]{standalone}
\usepackage{iftex}
\newenvironment{reading}{\begin{tabular}{@{}l@{}}}{\end{tabular}}
\newenvironment{avm}
  {$\vcenter\bgroup\kern2pt\hbox\bgroup$\left[\begin{tabular}{@{\,}l@{\enspace}l@{\,}}}
  {\end{tabular}\right]$\egroup\kern2pt\egroup$}
\newcommand\avmtag[1]{{\setlength\fboxsep{1.5pt}\fbox{\scriptsize#1}}\,}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  % A character that pdfLaTeX lacks is shown by its code.
  \newcommand\standin[2]{%
    \ifcsname u8:\detokenize{#1}\endcsname\else\DeclareUnicodeCharacter{#2}{{[U+#2]}}\fi}"""


def latex(matrices: Iterable[Matrix]) -> str:
    body = "\n".join(line for matrix in matrices for line in _reading(matrix)) or r"\mbox{}"
    rare = sorted(character for character in set(body) if character > "\xff")
    stand_ins = (rf"  \standin{{{character}}}{{{ord(character):04X}}}" for character in rare)
    return "\n".join([_PREAMBLE, *stand_ins, r"\fi", r"\begin{document}", body, "\\end{document}\n"])


def _reading(matrix: Matrix) -> Iterator[str]:
    yield r"\begin{reading}"
    if matrix.title:
        yield rf"\textbf{{{escaped(matrix.title)}}} \\[4pt]"
    for whole in wholes(matrix):
        yield from _rows(whole)
    yield r"\end{reading}"


def _rows(whole: Entry) -> Iterator[str]:
    waiting: list[tuple[str, Entry | None]] = [("", whole)]  # None closes a bracket
    while waiting:
        indent, entry = waiting.pop()
        if entry is None:
            yield rf"{indent}\end{{avm}} \\"
            continue
        start = indent + ("" if entry is whole else f"{escaped(entry.name)} & ")
        start += rf"\avmtag{{{entry.tag}}}" if entry.tag else ""
        if entry.inner:
            yield rf"{start}\begin{{avm}}"
            waiting += [(indent, None), *((indent + "  ", it) for it in reversed(entry.inner))]
        else:
            yield start + (rf"\textit{{{escaped(entry.value)}}}" if entry.value else "") + r" \\"
