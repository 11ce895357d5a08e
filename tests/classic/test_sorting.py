import random
import re
from pathlib import Path

import pytest

from sygide.cli.classic.sorters import tridcfm, tridch, tridctq
from sygide.core.source import Source
from sygide.sygmart.dictionaries.labels import compile_labels
from sygide.sygmart.dictionaries.strings import compile_strings
from sygide.sygmart.formats.compiler import compile_formats
from sygide.sygmart.statements import Compilation
from sygide.sygmart.variables.compiler import compile_definitions

VARIABLES = "DEFINIT d. DECLARE m. CHAINE: w. NEX: s(p,q,r). ARITH: n; c. FIN m. FIN d."
WORDS = "&REFER(d,a). &MORPHE."


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def sort(sorter, text, *more, codec="utf-8", status=0):
    Path("in").write_bytes(text.encode(codec))
    assert sorter(["in", "out", *more]) == status
    return None if status else Path("out").read_bytes().decode(codec)


@pytest.mark.parametrize(
    ("order", "words"),
    [
        (" \na\nd\neé\ni\nm\nr\ns\nt\n", ["date", "démarrer", "demis", "démis"]),
        ("-\r\nb\r\na\r\n", ["a b", "a-b", "a a", "ab", "ax", "ay"]),
        ("\na æe\nd\ne\nf", ["ad", "ae", "æ", "aed", "æf", "af"]),
    ],
)
def test_an_order_file(order, words):
    Path("order").write_bytes(order.encode())
    result = sort(tridch, WORDS + "".join(f"\n'{it}':." for it in words[::-1]), "utf8", "order")
    assert re.findall("'(.*)'", result) == words


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "latin-1", "utf-16"])
def test_comments_encoding_and_line_ends_are_kept(codec):
    a, b = "/* above */\r\n'a':.", "'é':. /* beside */"
    assert (
        sort(tridch, f"{WORDS} /* zone */\r\n{b}\r\n{a}", codec=codec) == f"{WORDS} /* zone */\r\n{a}\r\n{b}"
    )


def test_numbers_go_by_value_and_otherwise_goes_last():
    result = sort(tridctq, '&REFER(d,a). &CLEX(n). &VAL. &SINON:.10:.":c=2.\n9:.-1:c=1.')
    assert result == '&REFER(d,a). &CLEX(n). &VAL. -1:c=1. 9:.\n10:.":c=2. &SINON:.'


def test_formats_follow_those_they_use_and_matrices_stay(capsys):
    matrix = "&MATRICE: t(ARITH,1)->(ARITH). 2: 5. 1: 4. &FINMAT."
    result = sort(tridcfm, f"&REFER(d). z: n=1. a: n=n(z). b:. {matrix} y:. x:.")
    assert result == f"&REFER(d). b:. z: n=1. a: n=n(z). {matrix} x:. y:."
    assert "left out of order" in capsys.readouterr().err


def test_a_value_is_not_taken_for_the_format_of_its_name():
    assert sort(tridcfm, "&REFER(d). q: s=q. p: s=p|q.") == "&REFER(d). p: s=p|q. q: s=q."


@pytest.mark.parametrize(
    "block",
    [
        "&CLEX(w). &VAL. 'b': v(f,1)=2. 'a': n=v(f,1).",
        "&CLEX(w[~*]). &VAL. 'b':. 'a':.",
        "&SELECTD(w). &VALCP(n,f). 'b':. 'a':.",
        "&CLEX(c). &VAL(c,1). &CLEX(w). b: &VAL. 'b':. 'a':. &VAL(c,2). &CLEX(n). &VAL: b.",
        "&CLEX(s). &VAL. q|p: n=1. p|q: n=2.",
        "&CLEX(n). &VAL. 1+1: c=1. 2: c=2.",
        "&AFCT. next: n(f)=n(f)+1. &CLEX(w). &VAL. 'b': next. 'a': n=n(f).",
    ],
)
def test_an_order_that_has_a_meaning_is_kept(block, capsys):
    assert sort(tridctq, f"&REFER(d,a). {block}") == f"&REFER(d,a). {block}"
    assert "warning" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("body", "order", "message"),
    [
        ("'a' n=1.", "", "in:1:"),
        ("'a' { : n=1.", "", "never closed"),
        ('" : n=1.', "", "there is none"),
        ("'a':. 'b':. 'c':.", "", "has 3 entries"),
        ("", "\na\nba", "order:3:2"),
        ("", "\na b", "order:2:2"),
    ],
)
def test_bad_files(body, order, message, capsys):
    Path("order").write_text(order)
    sort(tridctq, f"&REFER(d,a). &CLEX(w). &VALCD. {body}", "utf8", "order", "2", status=1)
    assert message in capsys.readouterr().err
    assert not Path("out").exists()


@pytest.mark.parametrize("line", ["in", "in ./in", "in link", "in out ascii", "in out utf8 in 0"])
def test_wrong_calls(line):
    Path("in").write_text(WORDS)
    Path("link").symlink_to("in")
    assert tridch(line.split()) == 2


def meaning(sorter, text):
    compilation, source = Compilation(), Source("it", text)
    definitions = compile_definitions([Source("v", VARIABLES)], compilation)
    formats = source if sorter is tridcfm else Source("f", "&REFER(d). f: n=1.")
    universe = compile_formats([formats], definitions, compilation)
    if sorter is tridcfm:
        found = {it.name: it.values for it in universe.formats["d"]}
    elif sorter is tridch:
        by_text = compile_strings(source, universe, compilation).root.leaf.by_text
        found = {key: [it.values for it in segments] for key, segments in by_text.items()}
    else:
        found = {}
        for entry in compile_labels(source, universe, compilation).root.leaf.block.entries:
            found.setdefault(str(entry.key), []).append([reading.labels for _, reading in entry.cases])
    assert not [it for it in compilation.diagnostics if it.is_error]
    return found


@pytest.mark.parametrize("sorter", [tridcfm, tridch, tridctq], ids=["formats", "strings", "labels"])
@pytest.mark.parametrize("seed", range(25))
def test_nothing_is_lost_and_the_meaning_stays(sorter, seed):
    choose = random.Random(seed).choice
    headings = {tridcfm: "&REFER(d). f: n=1.", tridch: WORDS, tridctq: "&REFER(d,a). &CLEX(s). &VALCD."}
    entries, formats = [], ["f"]
    for rank in range(12):
        used = choose(formats)
        label = choose([f"n={rank}", f"n={rank}", f"w='.{rank}/*'", f"n=n({used})", f"n({used})={rank}"])
        if sorter is tridcfm:
            formats.append(f"{choose('azé')}{rank}")
            entry = f"{formats[-1]}: {label}."
        elif sorter is tridch:
            entry = choose(["'a'", "'B'", "'b'", "'é'", "'e\u0301'", "'l'''", "''"]) + f": {label}."
        else:
            body = choose([f": {label}.", f': {label}.\n": c={rank}.', f"{{ n(EQ)=1: {label}. : c=1. }}"])
            entry = f"{choose(['p', 'P', 'q', 'r', 'p|q', 'q|p', 's->r'])} {body}"
        entries.append(choose(["", f"/* above {rank}. */\n"]) + entry + choose(["", f" /* it's {rank} */"]))
    text = "\n".join([headings[sorter], *entries, ""])
    result = sort(sorter, text)
    assert sorted(result) == sorted(text)
    assert all(entry in result for entry in entries)
    assert meaning(sorter, result) == meaning(sorter, text)
    assert sort(sorter, result) == result
