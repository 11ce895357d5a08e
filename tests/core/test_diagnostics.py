import pickle

from sygide.core.diagnostics import Diagnostic, SygideError, has_errors, printable, warning
from sygide.core.source import Source


def test_positions_under_every_line_end():
    source = Source("f", "a\r\nb\rc\x0cd\ne")
    assert [source.position(offset) for offset in (0, 3, 7, 9)] == [(1, 1), (2, 1), (3, 3), (4, 1)]
    assert [source.line(number) for number in (1, 2, 3, 4)] == ["a", "b", "c\x0cd", "e"]
    assert (source.offset(3, 3), source.offset(99, 99)) == (7, 10)


def test_the_caret_lines_up_after_tabs_and_wide_characters():
    span = Source("f", "x\n\t猫 oops.").span(5, 9)
    assert Diagnostic("bad", span).render() == "f:2:4: error: bad\n   猫 oops.\n      ^^^^"


def test_a_long_line_is_cut_around_the_caret():
    _, line, caret = (
        Diagnostic("bad", Source("f", "a" * 500 + "X" + "b" * 500).span(500)).render().splitlines()
    )
    assert (len(line), line[2], line[-1], line[caret.index("^")]) == (124, "…", "…", "X")


def test_a_warning_is_no_error():
    assert warning("odd").render() == "sygide: warning: odd"
    assert (has_errors([warning("odd")]), has_errors([warning("odd"), Diagnostic("bad")])) == (False, True)


def test_terminal_escapes_are_made_visible():
    assert printable("\x1b[0m\n\x9b\ud800é") == "␛[0m␊\ufffd\ufffdé"
    assert "\x1b" not in Diagnostic("\x1b", Source("\x1b", "\x1b").span(0)).render()


def test_an_error_can_be_sent_to_another_process():
    error = SygideError("bad", Source("f", "text").span(1))
    assert pickle.loads(pickle.dumps(error)).diagnostic == error.diagnostic
