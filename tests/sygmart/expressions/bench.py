"""One definition with every type, and short ways to try a value or a condition in it."""

import re

from tests.support import build, read, rules

VARIABLES = """
DEFINIT d.
  DECLARE word.
    CHAINE: w.
    REF: link; a.
    ARITH: n; m.
    ARITHL: big.
    FLOTTANT: f.
    DOUBLE: x.
    EXC: cat(n, v, adj); tag(noun, verb, other); rank(1, 2, 5); kind(open(full, light), closed(det, prep)).
    NEX: s(p, q, r); t(%d->word->s); cats(n, v, m); gen(masc, fem); num(sg, pl);
         agr(subj(one, many), obj(one, many)); form(fin(past, now), nonfin(inf, part), now).
    POT: lemma; stem(%d->word->lemma); root(500).
  FIN word.
  DECLARE left. CHAINE: note. ARITH: twin; adj. FIN left.
  DECLARE right. ARITH: twin; adj; M. FIN right.
FIN d.
"""
FORMATS = "&REFER(d). reg: n = 10. &CONSTANTES. fixed: w = 'fix'; n = n(reg) + 1; cat = v."
PREAMBLE = (
    "both = word(gen, num). mixed = word(cat, n, lemma, s). only = word(t). "
    "&PROC: CDT. large: n > 3. same(P, Q): w(P) = w(Q). deep: %PROF(*) > 0. "
    "&PROC: AFCT. bump: n = n + 1. undo: m = n(*); n = n(#). sum(P, Q): n = n(P) + n(Q). "
    "aim(P): link = P; m = %ADRQ(P). count: n(reg) = n(reg) + 1; n = n(reg)."
)


def outcome(text, tree="(r a b)", show="w", preamble=PREAMBLE, variables=VARIABLES):
    """The variables named in `show`, for each point in preorder, after one pass of the rules."""
    pipeline = build(rules(text, preamble=preamble), variables, {"f.fmt": FORMATS}).pipeline()
    structure = pipeline.run(read(pipeline, tree)).structure
    shown = [structure.definition.names.get(name) for name in show.split()]
    return [" ".join(it.show(point.label.values[it.slot]) for it in shown) for point in structure.points()]


def assigned(assignments, show=None):
    """What the last variable assigned holds, on a root whose children are A and B."""
    show = show or re.findall(r"(?:^|; )(\w+) =", assignments)[-1]
    return outcome(f'r: *(X(A,B)) => " / X:X({assignments}).', show=show)[0]


def holds(condition, given=""):
    return assigned(f"{given}{'; ' * bool(given)}<{condition}: note = 'y' # note = 'n'>", "note") == "y"


def faults(text, preamble=PREAMBLE):
    return marked(rules(text, preamble=preamble), VARIABLES, {"f.fmt": FORMATS})


def marked(grammar=None, variables=VARIABLES, files=None):
    """Each diagnostic, as the text that it underlines and its message."""
    found = build(grammar or rules(""), variables, files).diagnostics
    return [(it.span.line_text[it.span.column - 1 : it.span.end_column - 1], it.message) for it in found]


def assert_one(found, place, words):
    assert len(found) == 1, found
    assert found[0][0] == place and words in found[0][1], found
