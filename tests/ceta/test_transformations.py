"""CETA's transformations: relations, figures, operations, conditions and control."""

import json

import pytest

from sygide.ceta.transformations.compiler import compile_sources
from sygide.ceta.transformations.runtime.derivation import Derivation
from sygide.ceta.transformations.runtime.figures import figures
from sygide.core.cache import Cache
from sygide.core.diagnostics import SygideError
from sygide.core.flow import Flow
from sygide.core.formalism import Options
from sygide.core.limits import Limits
from sygide.core.source import Source
from sygide.formats import FORMATS
from tests.support import write

BRACKET = FORMATS["bracket"]
NUMBERED = "(1 (2 3 4) (5 (6 (7 8)) (9 (10 11 12) 13) (14 15)) 16)"


def compiled(text):
    found = []
    return compile_sources([(Source("g.ceta", text), "ceta")], Cache(), found)[0], found


def prepared(text, tree):
    program, found = compiled(text)
    assert not found, [it.render() for it in found]
    unit = next(BRACKET.units(Source("t.ptb", tree)))
    return program, BRACKET.read(unit, program.definition, program.definition.variables[0])


def shown(structure):
    return BRACKET.write(structure, structure.definition.variables[0]).strip()


def run(text, tree, **limits):
    program, structure = prepared(text, tree)
    program.stage(Options(Limits(**limits))).run(Flow(structure, None))
    return shown(structure)


def figures_of(schema, pivot, declarations=""):
    program, structure = prepared(f"{declarations} r: {schema} => DONE.", NUMBERED)
    trees = Derivation([], structure, Limits()).trees
    found = figures(program.grammar[0].schema, [structure.root().subtree()[pivot - 1]], trees)
    return [tuple(int(it.label.values[0]) for it in figure) for figure in found]


@pytest.mark.parametrize(
    ("relation", "pivot", "expected"),
    [
        ("AINE", 5, [6]),
        ("BENJ", 5, [14]),
        ("CADET", 6, [9]),
        ("PRECEDENT", 6, []),
        ("PERE", 9, [5]),
        ("PERE", 1, []),
        ("PI", 9, []),
        ("PI", 14, [5]),
        ("FNE", 14, [6]),
        ("FNE", 6, []),
        ("FBENJ", 6, [14]),
        ("FILS", 5, [6, 9, 14]),
        ("FRERE", 6, [9, 14]),
        ("COFILS", 9, [6, 14]),
        ("GOUV", 16, [5, 14, 15]),
        ("COUSING", 9, [3, 4]),
        ("ANCETRE", 11, [10, 9, 5, 1]),
        ("DESCENDANT", 9, [10, 11, 12, 13]),
        ("CADET2", 4, [8]),
        ("PRECEDENT2", 11, [8]),
        ("FRERE2", 12, [13, 15, 16]),
        ("CADET2", 5, []),
        ("PERE2", 4, []),
    ],
)
def test_relations(relation, pivot, expected):
    assert [it[1] for it in figures_of(f"({relation})", pivot)] == expected


@pytest.mark.parametrize(
    ("path", "same"),
    [
        ("GAMMA* PI", "PERE"),
        ("GAMMA^-1* ALPHA^-1", "PERE"),
        ("PERE ALPHA", "FNE"),
        ("GAMMA* [BENJAMIN]", "FBENJ"),
        ("PI^-1", "DFILS"),
        ("ALPHA THEN GAMMA", "FILS"),
        ("GAMMA^-1 THEN DFILS", "GOUV"),
        ("FNE THEN GAMMA | FNE", "COFILS"),
        ("GAMMA2* PI2 ALPHA2", "FNE2"),
    ],
)
def test_the_basic_functions_compose_the_others(path, same):
    for pivot in range(1, 17):
        assert figures_of("(R)", pivot, f"RELATION R = {path}.") == figures_of(f"({same})", pivot)


def test_a_path_may_go_through_both_structures():
    assert figures_of("(R)", 2, "RELATION R = ALPHA GAMMA2^2 PERE.") == [(2, 7)]


def test_figures_have_distinct_points_and_come_in_order():
    found = figures_of("(FILS (FILS (FEUILLE))) (FILS (COUSING)) (CADET)", 5)
    sons = [(9, 13, 6), (9, 13, 14), (14, 15, 6), (14, 15, 9)]
    assert found == [(5, *each, cousin, 16) for each in sons for cousin in (3, 4)]


@pytest.mark.parametrize(
    ("name", "expected"),
    [("RACINE", [1]), ("UNIQUE", [1, 7, 8, 15]), ("SEUL", []), ("PREMIER2", [3]), ("BENJAMIN2", [16])],
)
def test_properties(name, expected):
    assert [pivot for pivot in range(1, 17) if figures_of(f"({name})", pivot)] == expected


@pytest.mark.parametrize(
    ("actions", "expected"),
    [
        ("DETA 1", "(s m (b z))"),
        ("ABS 1", "(s x y m (b z))"),
        ("1 ECH 3", "(s (b z) m (a x y))"),
        ("2 ECH 3", "(s (a (b z) y) m x)"),
        ("3 SUBST 1", "(s m (a x y))"),
        ("1 SUBST 2", "(s x m (b z))"),
        ("1 ECH 2, DETA 1", "(s x m (b z))"),
        ("3 AINE 2", "(s (a y) m (b x z))"),
        ("3 BENJ 2", "(s (a y) m (b z x))"),
        ("1 CADET 2", "(s (a y) x m (b z))"),
        ("3 PRECEDENT 2", "(s (a y) m x (b z))"),
        ("3 FNE 2", "(s x (a y) m (b z))"),
        ("1 FBENJ 2", "(s (a y) m (b z) x)"),
        ("0 THIRD 2", "(s (a y) m x (b z))"),
        ("0 ECH 4, 4 AINE 1, 1 BENJ 0, ABS 0, 4 := 0", "(s (a x y m (b z)))"),
        ("3 AINE 9, 9 := '7'", "(s (a x y) m (b 7 z))"),
        ("1 := 3, 3 := 1", "(s (b x y) m (a z))"),
    ],
)
def test_operations(actions, expected):
    grammar = f"RELATION THIRD = ALPHA GAMMA^2. r: s (FILS a (FILS)) (FILS b) => {actions}, STOP."
    assert run(grammar, "(s (a x y) m (b z))") == expected


def test_neighbours_are_exchanged_either_way():
    for operation in ("1 ECH 2", "2 ECH 1"):
        assert run(f"r: (FILS a (CADET b)) => {operation}.", "(s a a b c b)") == "(s b a a c b)"


@pytest.mark.parametrize(
    ("actions", "message"),
    [
        ("DETA 0", "leaves no tree: the root is removed"),
        ("ABS 0", "leaves no tree: there would be 2 roots"),
        ("0 CADET 1", "leaves no tree: there would be 2 roots"),
        ("1 ECH 2", "leaves no tree: a point ends below itself"),
        ("2 AINE 1", "leaves no tree: a point ends below itself"),
        ("DETA 1, 1 CADET 2", "cannot do '1 CADET 2'"),
        ("DETA 1, PIVOT 2", "makes point 2 the pivot"),
        ("0 := s", "applies for ever"),
    ],
)
def test_a_fault_names_its_rule(actions, message):
    with pytest.raises(SygideError, match=f"g.ceta:1:.*rule 'bad' {message}"):
        run(f"bad: s (FILS (FILS)) => {actions}.", "(s (a x) b)")


def test_the_figure_is_the_first_that_a_right_side_accepts():
    grammar = """VARIABLE n = sg | pl.
        mark: s (FILS a) (FILS b) => n[1] := sg, n[2] := sg|pl, 0 := t.
        r: t (FILS) WHERE many: pl AND NOT FEUILLE
           IF many[1] => 1 := many, STOP
           WITH 1 (FRERE) IF n[1] = n[2] AND n[1] != '' => 2 := agrees, STOP."""
    assert run(grammar, "(s c a (b x))") == "(t c a (agrees x))"
    assert run(grammar, "(s c (b x) a)") == "(t c (many x) a)"


def test_negative_schemas_and_else():
    grammar = "r: n (NOT FILS d) IF HAS (CADET v) OR RACINE => 0 := x ELSE => 0 := y."
    assert run(grammar, "(s (n d) n v n)") == "(s (n d) x v y)"


def test_the_chain_keeps_the_order_of_the_input():
    grammar = "swap: (FILS a (CADET b)) => 1 ECH 2. r: a (CADET2 b) => 1 := next."
    assert run(grammar, "(s a b)") == "(s next a)"
    assert run("cut: b => DETA 0. r: c (PRECEDENT2) => 0 := no.", "(s a b c)") == "(s a c)"


@pytest.mark.parametrize(
    ("control", "expected"),
    [("", "(s c c)"), (", NEXT three", "(s d d)"), (", DONE", "(s b b)"), (", STOP", "(s b a)")],
)
def test_control(control, expected):
    assert run(f"two: b => 0 := c. one: a => 0 := b{control}. three: b => 0 := d.", "(s a a)") == expected


def test_a_change_of_pivot_goes_back():
    grammar = "up: (FILS b) IF name = s => 0 := t. down: a (PERE) => 0 := b{}."
    assert run(grammar.format(""), "(s a)") == "(s b)"
    assert run(grammar.format(", PIVOT 1"), "(s a)") == "(t b)"


def test_the_scan_goes_on_from_the_place_of_a_removed_pivot():
    grammar = "x: x => ABS 0. y: y (PRECEDENT) => DETA 1, DETA 0. z: z (PERE) => DETA 1. a: a => 0 := b."
    assert run(grammar, "(x (s (x a (x a)) c y a (p c z a) a x))") == "(s b b b b)"


def test_loops_are_stopped_and_named():
    with pytest.raises(SygideError, match=r"endless.*'(ab' and 'ba|ba' and 'ab)'"):
        run("ab: a => 0 := b. ba: b => 0 := a.", "(a)", passes=100)
    with pytest.raises(SygideError, match=r"'grow'.*'points'"):
        run("grow: a => 0 AINE 1.", "(a)", points=100)
    with pytest.raises(SygideError, match="'slow' takes too long"):
        run(f"slow: {'(FILS)' * 9} (FILS z) => DONE.", f"(s{' a' * 30})", seconds=0)


def test_deep_and_wide_trees():
    deep = "(a " * 10_000 + "z" + ")" * 10_000
    assert run("r: a => 0 SUBST 1, 1 AINE 0, 0 := b, 1 := c.", deep).count("(c (b") == 10_000
    assert run("r: (FILS a) => 1 := b.", f"(s{' a' * 100_000})") == f"(s{' b' * 100_000})"


def test_accents_match_however_they_are_composed():
    assert run("règle: été => 0 := лето.", "(s e\u0301te\u0301)") == "(s лето)"


def test_conllu_and_json(call):
    rows = ["1 Ils il PRON _ Number=Plur 2 nsubj _ _", "2 nagent nager VERB _ _ 0 root _ _"]
    sentence = "".join(row.replace(" ", "\t") + "\n" for row in rows) + "\n"
    grammar = "SYMBOL deprel. VARIABLE Number = Sing|Plur. r: nsubj (CADET2 root) IF Plur => 0 := agent."
    write(".", {"g.ceta": grammar, "s.conllu": sentence})
    assert call("run . s.conllu") == (0, sentence.replace("nsubj", "agent"), "")
    assert call("run . s.conllu --to bracket")[1] == "( (root agent))\n"
    stored = call("run . s.conllu --to json")[1]
    write(".", {"s.json": stored, "h.ceta": "back: agent (CADET2) => 0 := 1."})
    assert "agent" in json.dumps(json.loads(stored))
    assert call("run . s.json --to bracket")[1] == "( (root root))\n"
