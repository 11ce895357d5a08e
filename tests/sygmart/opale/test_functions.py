import pytest

from sygide.workspace.build import Builder
from tests.support import read, write
from tests.sygmart.opale.bench import FROM_RIGHT, NOTE, VARIABLES, analysed, shown, sources


def test_ard_drops_the_shorter_segments_of_its_own_read():
    rules = f"x: / {NOTE} / %s."
    assert analysed("abc", rules % "", "abc ab:x a b c") == "abc+ ab+c+ a+b+c+"
    assert analysed("abc", rules % "ARD", "abc ab:x a b c") == "abc+ ab+c+"


def test_art_drops_inner_segments_of_later_segmentations():
    rules = f"x: / {NOTE} / %s."
    assert analysed("abcd", rules % "ARD", "ab a cd:x bc d") == "ab+cd+ a+bc+d+"
    assert analysed("abcd abcd", rules % "ART", "ab a cd:x bc d bcd") == "ab+cd+ a+bcd+ / ab+cd+ a+bcd+"
    assert analysed("dcba", rules % "ART", "ba a dc:x cb d dcb", files=FROM_RIGHT) == "ba+dc+ a+dcb+"


@pytest.mark.parametrize("function", ["ARD", "ART"])
def test_pruning_spares_equal_segments_and_what_follows_them(function):
    rules = f"x: / {NOTE}; n = 1 / {function}. empty: n = 1 / w = w || '0'; n = 2."
    assert analysed("abc", rules, "ab:x ab:x a bc c :empty") == "ab+c+ ab+0c+ ab+c+ ab+0c+"
    rules = f"x: / {NOTE} / {function}; TCHAINE(0,*0,'c')."
    assert analysed("ab", rules, "ab:x ab:x a b c") == "ab+c+ ab+c+"


@pytest.mark.parametrize("function", ["ARD", "ART"])
def test_pruning_needs_no_solution_but_a_cancelled_rule_prunes_nothing(function):
    assert analysed("abc", f"x: // {function}.", "ab:x a bc") == "?"
    assert analysed("abc", f"x: // {function} / y. y: // {function}.", "ab:x a bc") == "a+bc+"
    assert analysed("ab", f"x: /// y. y: / w = 'y' / {function}.", "ab:x a b") == "y"


def test_final_keeps_the_first_solution_under_its_rule():
    rules = f"x: / {NOTE} / FINAL."
    assert analysed("abc", rules, "abc ab:x c c a bc") == "ab+c+"
    assert analysed("abc", rules, "abc ab:x a bc") == "abc+ a+bc+"


PIECE = "x: / w = w || CHAINE(CD); w(EOC) = w(EOC) || 'c' / %s."


@pytest.mark.parametrize(
    ("functions", "expected"),
    [
        ("SOL", "cc(a ab) / a"),
        ("SOLV", "cc(a ab ab) / c(a a)"),
        ("SOL; PEOC", "cc(a ab) / c(a)"),
        ("PEOC", "cc(ab) / c(a)"),
    ],
)
def test_compounds(functions, expected):
    assert analysed("ab a", PIECE % functions, "a:x b:x") == expected


def test_each_alternative_has_its_own_eoc():
    assert analysed("abc", PIECE % "SOL", "ab:x a:x b:x c:x") == "cc(ab abc) ccc(a ab abc)"


def test_earlier_pieces():
    rules = "take: / w = CHAINE(CD) || '<' || w(EAD1,0,1) || w(EAD2,0,1) || w(EAD10,0,1) / SOL."
    assert analysed("abc", rules, "a b c") == "(a< b<a c<ba)"
    assert analysed("abc", rules, "a b c", files=FROM_RIGHT) == "(c< b<c a<bc)"


def test_frm_splits_a_word():
    rules = f"cut: / {NOTE}; n(EOM) = n(EOM) + 1 / FRM. later: / w = CHAINE(CS) || CHAINE(CA) || ':'."
    assert (
        analysed("l-l-a l-", rules, "l-l-a l-:cut a", init="start/later") == "l-+ / l-a:l-+ / a:a+ /  l-:l-+"
    )
    assert analysed("l-l-x", rules, "l-:cut", show="n") == "[1] _ / [2] _ / [2] ?"
    assert analysed("a!? a", rules, "a !:cut ?:cut", files=FROM_RIGHT) == "a+ / !+ / ?+ / a+"


@pytest.mark.parametrize("functions", ["FRM; TCHAINE(0,*0,'a b')", "TCHAINE(0,*0,'a b'); FRM"])
def test_frm_comes_after_the_changes_to_the_string(functions):
    rules = f"cut: / {NOTE} / {functions}."
    assert analysed("xc", rules, "x:cut a b c") == "x+ / a+ / b+c+"
    assert analysed("cx", rules, "x:cut a b c", files=FROM_RIGHT) == "a+ / c+b+ / x+"


def test_frm_is_undone_if_the_final_rules_refuse():
    assert analysed("ab", "cut: / n = 1 / FRM. end: n = 0.", "a:cut,take b", final="(end)") == "a+b+"


def test_nul():
    assert analysed("a b a bx", "mute: // NUL.", "a b:mute") == "a+ / a+ / ?"
    assert analysed("b", "mute: // NUL.", "b:mute,take") == "b+"
    assert analysed("b-a", "mute: // NUL; FRM.", "a b-:mute") == "a+"


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("0,*,'X'", "X"),
        ("2,*,'X'", "abX"),
        ("+2,*1,'X'", "abXabc"),
        ("0,*0,'X'", "Xabcabc"),
        ("-0,*0,'X'", "abcabcX"),
        ("-1,*2,'X'", "abcXc"),
        ("-2,*,'X'", "Xbc"),
        ("4,*9,'X'", "abcaX"),
        ("6,*,'X'", "abcabcX"),
        ("7,*,'X'", "abcabc"),
        ("'b',*2,'X'", "aXabc"),
        ("+'b',*,'X'", "aX"),
        ("-'b',*2,'X'", "abcXc"),
        ("'z',*,'X'", "abcabc"),
        ("0,*'c','X'", "Xcabc"),
        ("-0,*'a','X'", "abcaX"),
        ("'a',*'a','X'", "Xabc"),
        ("1,*'z','X'", "aX"),
        ("1,'bc','X'", "aXabc"),
        ("0,'bc','X'", "abcabc"),
        ("-0,'bc','X'", "abcaX"),
        ("'c','ca','X'", "abXbc"),
        ("-'b','ab',''", "abcc"),
        ("0,w(EC),w(fixed)", "fixcabc"),
        ("n,*n,w || CHAINE(CA,0,1)", "abababc"),
        ("0,*1,'X'); TCHAINE(0,'Xb','Y'", "Ycabc"),
    ],
)
def test_tchaine(arguments, expected):
    rules = (
        f"start: / w = 'ab'; n = 2 / TCHAINE({arguments}) / show. show: / w = CHAINE(CC) / TCHAINE(0,*,'')."
    )
    assert analysed("abcabc", rules) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a <b c>b", ":a /  <b c>:b"),
        ("<i>a<j><k>b</i>", "<i>:a / <j><k>:b"),
        (r"a<x\>y>b", r":a / <x\>y>:b"),
        ("a<b", ":a<b"),
        ("<only>", ""),
    ],
)
def test_tags_are_separators(text, expected):
    rules = (
        "start: / w = CHAINE(CS) || ':' || CHAINE(CA); w(reg) = '>' / BALISE('<',w(reg)); TCHAINE(0,*,'')."
    )
    assert analysed(text, rules) == expected


def test_only_the_first_tags_count_and_the_word_that_they_cut_counts_once():
    rules = """x: / n(reg) = n(reg) + 1; n(EOM) = n(EOM) + 1; w = CHAINE(CA) || %ENTCH(n(reg) + n(EOM)) / BALISE('[[',']]'); TCHAINE(0,*,'').
               y: / w = CHAINE(CA) / BALISE('(',')'); TCHAINE(0,*,'')."""
    assert analysed("[[x y]]a (b)[[]]c", rules, init="x/y") == "a12 / (b) / c"


def in_folder(folder, rules, text):
    write(folder, {"v.var": VARIABLES, **sources(rules, "a b")})
    pipeline = Builder(folder).build().pipeline()
    return shown(pipeline.run(read(pipeline, text, "text")).structure)


def test_messages(tmp_path):
    write(tmp_path, {"MESSAGE.sygent": "un\ndeux\n"})
    rules = "start: // %s(io,w). take: / w = w(io)."
    assert in_folder(tmp_path, rules % "LCTMESSGL", "a a a") == "un / deux / _"
    assert in_folder(tmp_path, rules % "LCTMESSG", "a") == "un\ndeux\n"
    in_folder(tmp_path, "take: / w(io) = CHAINE(CD) || ';' / ECRMESSG(io,w).", "ab a")
    assert (tmp_path / "MESSAGE.sygst").read_text() == "a;b;a;"


def test_formats(tmp_path):
    in_folder(tmp_path, "take: / w(io) = CHAINE(CD); n(io) = %PLFICH / ECRFORM(io).", "a b")
    (tmp_path / "MODINT/FORMATS.sygsft").rename(tmp_path / "MODINT/FORMATS.sygeft")
    rules = "start: // LCTFORM(io). take: / w = w(io) || %ENTCH(n(io))."
    assert in_folder(tmp_path, rules, "a a a") == "a0 / b2 / 0"
