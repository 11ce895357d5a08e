import pytest

from sygide.core.diagnostics import SygideError
from sygide.formats import FORMATS
from sygide.workspace.build import Builder
from tests.support import read, rules, write
from tests.sygmart.expressions.bench import assert_one
from tests.sygmart.opale.bench import REGISTERS, VARIABLES, faults, outcome

COPY = "TCHAINE(CC,0,*,w(EI))"
ALL_POINTS = {"sygide.toml": '[[stage]]\nkind = "agate"\npoints = "all"\n'}


def sources(text, init="x", addressing="", files=None):
    return {
        "f.fmt": REGISTERS,
        "g.agate": f"&REFER(d,g). &INIT({init}). {addressing} &REGLES.\n{text}\n&FIN.\n",
        **(files or {}),
    }


def generated(tree, *arguments, **options):
    return outcome(sources(*arguments, **options), tree, "bracket").text.removesuffix("\n")


def test_the_two_traversals():
    text = f"x: // {COPY}; HALT."
    assert generated("(r (a b c) d)", text) == "b c d"
    assert generated("(r (a b c) d)", text, files=ALL_POINTS) == "r a b b c c a d d r"


def test_ei_is_the_points_own_label_and_ec_a_copy():
    text = """x: n(EI) = 0 / n(EI) = 1; w = '[' || w / TCHAINE(CC,0,*,w); HALT.
              y: / w(EI) = w(EI) || '!' / TCHAINE(CC,0,*,w(EC) || ']'); HALT."""
    result = outcome(sources(text, "x,y", files=ALL_POINTS), "(r a)", "bracket")
    assert result.text == "[r [a a] r]\n"
    assert (
        FORMATS["bracket"].write(result.structure, result.structure.definition.names.get("w")) == "(r! a!)\n"
    )


@pytest.mark.parametrize(("dimension", "expected"), [(1, "a b"), (2, "b a"), (3, "a b")])
def test_the_dimension(dimension, expected):
    files = {
        "g.telesi": rules("swap: [2]: R(A,B) => [2]: R(B,A)."),
        "sygide.toml": f'[[stage]]\nkind = "telesi"\ndimensions = 2\n[[stage]]\nkind = "agate"\ndimension = {dimension}\n',
    }
    assert generated("(r a b)", f"x: // {COPY}; HALT.", files=files) == expected


def test_the_first_point_has_its_own_initial_rules():
    text = f"x: // TCHAINE(CC,0,*,'first'); HALT. y: // {COPY}; HALT."
    assert generated("(r a b c)", text, "x/y") == "first b c"


def test_ec_keys_the_dictionary_ed_addresses_the_rules_and_the_first_solution_wins():
    labels = """&REFER(d,g). &CLEX(w). &VAL.
        'go': kind = three. 'go': kind = one; lemma = 'went'. 'go': kind = one; lemma = 'never'.
        'cat': kind = two; lemma = 'cat'. '-s': kind = one; lemma = 's'. &FIN."""
    text = """x: . add: // TCHAINE(CC,-0,*0,%CHAINE(lemma(ED))); HALT. never: // HALT.
              stem: / w = '-s'; lemma(ED) = 'kitten' // put. put: // TCHAINE(CC,0,*,%CHAINE(lemma(ED)))."""
    addressing = "&CLEX(kind). (one) -> (add,never). (two) -> (stem)."
    assert generated("(r go none cat)", text, "x", addressing, {"g.dct": labels}) == "went kittens"


def test_dict_and_registers():
    labels = "&REFER(d,g). &CLEX(w). &VAL. 'a': lemma = 'i'. \": lemma = 'j'. &FIN."
    text = "x: / n(reg) = n(reg) + 1 / TCHAINE(CC,0,*,%CHAINE(lemma(DICT(EI,2))) || %ENTCH(n(reg))); HALT."
    assert generated("(r a b)", text, files={"g.dct": labels}) == "j11 12"


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("w(EP1)", "a b c<-"),
        ("w(EP2)", "a b c<b"),
        ("w(EP1*)", "a b c<b"),
        ("w(ep2*)", "a b c<a"),
        ("w(EP3*) || w(EP10)", "a b c<"),
        ("CHAINE(CP1)", "a b c<"),
        ("CHAINE(CP2)", "a b c<b"),
        ("CHAINE(CP2*,0,1)", "a b c<a"),
        ("%ENTCH(n(EP2)) || %ENTCH(m(EP2))", "a b c<10"),
    ],
)
def test_earlier_points_and_words(value, expected):
    text = f"""mute: w = '-' // SNUL. last: w = 'c' // TCHAINE(CC,0,*,'c<' || {value}); HALT.
               x: / n(EI) = 1; m(EC) = 1 / {COPY}; HALT."""
    assert generated("(r a b - c)", text, "mute,last,x") == expected


@pytest.mark.parametrize(("gap", "expected"), [(9, "a ba"), (10, "a b")])
def test_a_starred_rank_looks_ten_points_back(gap, expected):
    text = "x: w != '-' // TCHAINE(CC,0,*,w || CHAINE(CP1*)); HALT."
    assert generated(f"(r a {'- ' * gap} b)", text) == expected


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("CP1*,-0,*0,'n'", "a bn c"),
        ("CP1,0,*,'x'", "a b x c"),
        ("CP3,0,*,''", "b c"),
        ("CP9,0,*,'x'", "a b c"),
    ],
)
def test_changing_an_earlier_word(change, expected):
    text = f"last: w = 'c' // TCHAINE({change}) / x. x: w != '-' // {COPY}; HALT."
    assert generated("(r a b - c)", text, "last,x") == expected


def test_a_branch_with_no_solution_is_undone():
    text = """lost: / w(EI) = 'lost'; n(reg) = 0 / TCHAINE(CP1,0,*,'lost'); TCHAINE(CC,0,*,'lost'); NONSEP.
              x: // TCHAINE(CC,0,*0,w(EI) || %ENTCH(n(reg))); HALT."""
    assert generated("(r a b)", text, "lost,x") == "a10 b10"


@pytest.mark.parametrize(
    ("ending", "expected"),
    [
        ("HALT / y", "a"),
        ("SNUL / y", ""),
        ("SNUL; HALT", "a"),
        ("/ y", "y"),
        ("/ lost, y", "y"),
        ("/ stop, y", ""),
    ],
)
def test_halt_snul_and_complementary_rules(ending, expected):
    text = f"x: // {COPY}; {ending}. y: // TCHAINE(CC,0,*,'y'); HALT. lost: . stop: // ARS."
    assert generated("(r a)", text) == expected


def test_separators():
    text = f"""x: w != 'a' // NONSEP / mute, apart, y. mute: w = '-' // SNUL. apart: w = 'c' // ASEP / y.
               y: // {COPY}; HALT."""
    assert generated("(r b a b - b c - a)", text, "x,y") == "b abb c a"


def test_lines_wrap_at_80_unless_the_last_word_on_it_says_otherwise():
    text = f"""off: w = 'off' // NONLIG; SNUL. on: w = 'on' // ALIGN; SNUL. end: w = 'end' // TCHAINE(CC,0,*,'.\\n'); NONSEP; HALT.
               x: // {COPY}; HALT."""

    def widths(words):
        return [
            len(line.replace("\u0301", ""))
            for line in generated(f"(r {words})", text, "off,on,end,x").split("\n")
        ]

    long = "e\u0301" * 78
    assert widths(f"{long} a b") == [80, 1]
    assert widths(f"{long} a end b") == [78, 2, 1]
    assert widths(f"{long} a b off") == [82]
    assert widths(f"off {long} a b on") == [80, 1]
    assert widths(f"a {'b' * 90} c") == [1, 90, 1]


def test_accents_count_as_one_letter_and_stay_as_written():
    text = f"x: // {COPY}; TCHAINE(CC,1,*1,'-'); TCHAINE(CC,-0,'é','!'); HALT."
    assert generated("(r e\u0301e\u0301e\u0301e\u0301 éééé)", text) == "e\u0301-e\u0301! é-é!"


def test_the_input_text():
    text = (
        "x: / m = 2 / TCHAINE(CC,0,*,%NOMFICH || %TEXT(n,m) || %ENTCH(%LGTEXT) || %ENTCH(%LGTEXT(L))); HALT."
    )
    assert generated("(r é)", text) == "input(r65"


def test_files(tmp_path):
    def run(text):
        write(tmp_path, {"v.var": VARIABLES, **sources(text)})
        pipeline = Builder(tmp_path).build().pipeline()
        return pipeline.run(read(pipeline, "(r a b)")).text

    run("x: / w(io) = w || '\\n' / ECRMESSG(io,w); ECRFORM(io); SNUL.")
    (tmp_path / "MODINT/FORMATS.sygsft").rename(tmp_path / "MODINT/FORMATS.sygeft")
    reader = "x: // %s; TCHAINE(CC,0,*,w(io)); HALT."
    assert run(reader % "LCTMESSGL(io,w)") == "a b\n"
    assert run(reader % "LCTMESSG(io,w)") == "a\nb\na\nb\n"
    assert run(reader % "LCTFORM(io)") == "a\nb\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "x: .",
            "the word 'a' never ends: 1,000 rules in a row reach no HALT or SNUL; the rule at work: 'x'",
        ),
        ("x: n < 40 / n = n + 1.", "the word 'a' has too many alternatives"),
        ("x: / n = n - 9999.", "in rule 'x', on the word 'a': -39996 is outside the range"),
    ],
)
def test_a_run_that_goes_wrong_names_the_word_and_the_rule(text, words):
    labels = "&REFER(d,g). &CLEX(w). &VAL. 'a': . 'a': . &FIN."
    with pytest.raises(SygideError, match=words):
        outcome(
            sources(text, "x", "&CLEX(m). (0) -> (x).", {"g.dct": labels}),
            "(r a)",
            "bracket",
            limits={"attempts": 3000},
        )


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("x: .", "&REFER", "no rule has HALT, so no word will be written"),
        ("x: / HALT.", "HALT", "comes after the second '/'"),
        ("x: // TCHAINE(0,*,'a'); HALT.", "TCHAINE(0,*,'a')", "in AGATE, this is written TCHAINE(CC,origin,old,new)"),
        ("x: // TCHAINE(CP11,0,*,'a'); HALT.", "CP11", "say which string to change"),
        ("x: // FINAL.", "FINAL", "not a function of AGATE; its functions are HALT,"),
        ("x: / w(EP1) = 'a' / HALT.", "w(EP1)", "only EC, ED and EI can be assigned to"),
        ("x: w(EOM) = 'a' // HALT.", "EOM", "those of AGATE are EC, ED, EI, EP1 to EP10 and EP1* to EP10*"),
        ("x: CP1 = 'a' // HALT.", "CP1", "read as CHAINE(CP1)"),
        ("x: %PLFICH = 1 // HALT.", "%PLFICH", "only in an OPALE grammar"),
    ],
)  # fmt: skip
def test_mistakes(text, place, words):
    assert_one(faults(sources(text)), place, words)


def test_there_are_no_final_rules():
    files = {"g.agate": "&REFER(d,g). &INIT(x). &REGLES. x: // HALT. &FIN(x)."}
    assert_one(faults(files), "x", "AGATE has no final rules")
