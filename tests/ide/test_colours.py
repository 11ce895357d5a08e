import pytest

from sygide.ide.commands import COMMANDS
from sygide.workspace.highlighting import tokenizer_for


def coloured(text, path="g.telesi"):
    tokenizer, state, found = tokenizer_for(path, None), 0, []
    for line in text.split("\n"):
        found += [(line[start:end], role) for start, end, role in tokenizer.tokens(line, state)]
        state = tokenizer.state_after(line, state)
    return [token for token in found if token[1] != "operator"]


def test_a_rule_is_coloured():
    assert coloured("&GRAM: été(I).\n  lift: 0(A) / A: w='/*' => A(*0<,A>*).\n--> %STOP.") == [
        ("&GRAM", "keyword"),
        ("été", "name"),
        ("0", "number"),
        ("'/*'", "string"),
        ("=>", "arrow"),
        ("*0<,A>*", "list"),
        ("lift", "name"),
        ("-->", "arrow"),
        ("%STOP", "builtin"),
    ]


def test_a_comment_spans_lines():
    assert coloured("/* it's\n&FIN\nover */ &FIN") == [
        ("/* it's", "comment"),
        ("&FIN", "comment"),
        ("over */", "comment"),
        ("&FIN", "keyword"),
    ]


def test_other_files():
    assert coloured("(NP cat)", "in.ptb") == [("NP", "name")]
    assert coloured("&FIN", "notes") == []


def test_keys_are_distinct_and_reach_every_terminal():
    keys = [command.key for command in COMMANDS.values() if command.key]
    assert len(keys) == len(set(keys))
    controls = {f"ctrl+{key}" for key in (*"defgklnopqrstuw", "space")} | {f"f{n}" for n in range(1, 10)}
    assert [key for key in keys if len(key) > 1 and key not in controls] == ["escape"]


@pytest.mark.parametrize(
    ("path", "text", "expected"),
    [
        ("g.opale", "(a) -> (r).", [("->", "arrow")]),
        (
            "g.opale",
            "r: n=one / n(EOM)=n->two / FRM.",
            [("EOM", "builtin"), ("FRM", "builtin"), ("r", "name")],
        ),
        ("g.agate", "r: // HALT; FRM.", [("HALT", "builtin"), ("r", "name")]),
        ("g.dch", "  'a:b' : n=one.", [("'a:b'", "string"), ("'a:b'", "name")]),
        ("g.dct", '&VAL.\n  " : n=one.', [("&VAL", "keyword"), ('"', "name")]),
        ("g.fmt", "noun: n=one.", [("noun", "name")]),
    ],
)
def test_transducers_and_dictionaries(path, text, expected):
    assert coloured(text, path) == expected
