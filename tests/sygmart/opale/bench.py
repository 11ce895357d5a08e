"""One definition, and short ways to run an OPALE grammar in it."""

from sygide.core.journal import Journal
from sygide.formats import FORMATS
from sygide.workspace.pipeline import Choices
from tests.support import build, read

VARIABLES = """
DEFINIT d.
  DECLARE b.
    CHAINE: w.
    REF: link.
    ARITH: n; m.
    EXC: kind(one, two, three); size(small, big).
    NEX: tags(p, q, r).
    POT: lemma.
  FIN b.
FIN d.
"""
REGISTERS = "&REFER(d). reg: n = 10. &CONSTANTES. fixed: w = 'fix'. &REG-COM. io: ."
FROM_RIGHT = {"sygide.toml": '[[stage]]\nkind = "opale"\ndirection = "right-to-left"\n'}
# Notes each segment in `w`.
NOTE = "w = w || CHAINE(CD) || '+'"


def sources(rules, segments="a", init="start", final="", head=None, files=None):
    """In `segments`, `a:x,y` has the segment `a` address the rules x and y; plain `a`, the rule `take`."""
    entries = [(*entry.split(":"), "take")[:2] for entry in segments.split()]
    lists = "".join(f"({rank}) -> ({names}). " for rank, (_, names) in enumerate(entries, 1))
    strings = "".join(f"'{text}': m = {rank}. " for rank, (text, _) in enumerate(entries, 1))
    head = f"&INIT({init}). &CLEX(m). {lists}" if head is None else head
    for name, body in (("start", ""), ("take", f"/ {NOTE}")):
        if f"{name}:" not in rules and name in head + rules:
            rules += f" {name}: {body}."
    return {
        "f.fmt": REGISTERS,
        "g.opale": f"&REFER(d,g). {head} &REGLES.\n{rules}\n&FIN{final}.\n",
        "g.dch": f"&REFER(d,g). &MORPHE. {strings} &FIN.",
        **(files or {}),
    }


def pipeline(files, **choices):
    return build(None, VARIABLES, files).pipeline(Choices(**choices))


def outcome(files, text, format_="text", **choices):
    """It also checks that being watched changes nothing."""
    plain, watched = pipeline(files, **choices), pipeline(files, **choices)
    result = plain.run(read(plain, text, format_))
    other = watched.run(read(watched, text, format_), lambda event: event.describe(), Journal(permanent=True))
    trees = [FORMATS["json"].write(it.structure, None) for it in (result, other)]
    assert (trees[0], result.text, result.unknown) == (trees[1], other.text, other.unknown)
    return result


def shown(structure, show="w"):
    """`word / word`; a word is `[EOM] solution solution`, and a compound `EOC(piece piece)`."""
    variable = structure.definition.names.get(show)

    def own(point):
        value = point.label.values[variable.slot]
        return variable.show(value) if value else ""

    def solution(point):
        return (
            f"{own(point)}({' '.join(map(solution, point.children()))})" if point.first else own(point) or "_"
        )

    words = (
        [f"[{own(word)}]"] * bool(own(word)) + ([solution(it) for it in word.children()] or ["?"])
        for word in structure.root().children()
    )
    return " / ".join(map(" ".join, words))


def analysed(text, *arguments, show="w", **options):
    return shown(outcome(sources(*arguments, **options), text).structure, show)


def faults(files):
    """Each diagnostic, as the text that it underlines and its message."""
    found = build(None, VARIABLES, files).diagnostics
    return [(it.span.line_text[it.span.column - 1 : it.span.end_column - 1], it.message) for it in found]
