import io
import random
import tracemalloc

import pytest

from sygide.core.diagnostics import Diagnostic
from sygide.core.excerpt import Excerpt
from sygide.core.files import decode
from sygide.core.passage import Passage
from sygide.core.source import Source
from sygide.formats import FORMATS, LINES, SENTENCES
from sygide.workspace.corpus import decoding
from sygide.workspace.corpus.cutting import Cutter
from sygide.workspace.corpus.decoding import Decoder

WORD = "1\té\t_\t_\t_\t_\t0\troot\t_\t_\n"
PIECES = {
    FORMATS["bracket"]: ["(a é)\n", "(a\n(b c)\n  (d e))\r\n", "(x) ", "\n", "  (y\rz)\r"],
    FORMATS["conllu"]: [f"{WORD}\n", f"# c\n\n# d\n{WORD}\r\n\r\n", "\n"],
    FORMATS["json"]: ['{"a": "é"}\n', '{\n"a":\n[1,\n2]\n}', " ", "\n"],
    FORMATS["stx"]: ["ELEM(d,STR(\n[1](1)),\nVTQ(1(w(é\\)))))\n", "\n"],
    FORMATS["text"]: ["été\n", "b "],
    LINES: ["été\n", "\n", "b\r\n", "c\r", "d "],
    SENTENCES: ["été\n", " \n", "b\r\n"],
}


def cut(lines, format_):
    """Each unit's text, place and byte offset; or a fault's line."""
    for batch in Cutter(Excerpt("f", ""), iter(lines), format_).batches():
        if isinstance(batch, Diagnostic):
            yield batch.span.line
        else:
            yield from (facts(batch.source, *extent) for extent in batch.extents)


def facts(source, start, end):
    return source.text[start:end], source.span(start, end), Passage(source, start, end).measure(start, False)


def blocks(text, chance):
    lines = text.splitlines(keepends=True)
    while lines:
        count = chance.randint(1, 5)
        yield "".join(lines[:count])
        del lines[:count]


@pytest.mark.parametrize("format_", PIECES)
def test_streaming_finds_the_units_of_the_whole_file(format_):
    for seed in range(60):
        chance = random.Random(seed)
        source = Source("f", "".join(chance.choices(PIECES[format_], k=chance.randrange(25))))
        expected = [facts(source, *extent) for extent in format_.extents(source)]
        assert list(cut(blocks(source.text, chance), format_)) == expected, seed


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("bracket", "(a)\n(b\n  (c)\n(d)\n(e\n(f)\n", ["(a)", 2, "(d)", 5, "(f)"]),
        ("bracket", "(a))\n  (b)\n(c)\nstray\nwords\n(d)", ["(a)", 1, "(c)", 4, "(d)"]),
        ("bracket", "(all\n(a)\n(b)\n(c)\n)\n", ["(all\n(a)\n(b)\n(c)\n)"]),
        ("json", '{}\n{"a" 1}\n{\n}\n{', ["{}", 2, "{\n}", 5]),
        (
            "stx",
            "ELEM(a,STR(\nELEM(b,STR())\nx\nELEM(c,STR())",
            ["ELEM(a,STR(\n", "ELEM(b,STR())", 3, "ELEM(c,STR())"],
        ),
    ],
)
def test_reading_goes_on_after_a_fault_wherever_blocks_end(name, text, expected):
    for seed in range(20):
        found = cut(blocks(text, random.Random(seed)), FORMATS[name])
        assert [it if isinstance(it, int) else it[0] for it in found] == expected


def test_memory_is_constant_even_behind_a_tree_that_never_closes():
    lines = ("(open\n" if not rank else f"(a {'b' * 2000})\n" * 30 for rank in range(200))
    tracemalloc.start()
    count = sum(1 for _ in cut(lines, FORMATS["bracket"]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 1 + 199 * 30
    assert peak < 2_000_000  # The text has twelve million characters.


class Pipe(io.BytesIO):
    def seekable(self):
        return False


@pytest.mark.parametrize("stream", [io.BytesIO, Pipe])
@pytest.mark.parametrize(
    "codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "latin-1"]
)
def test_every_encoding_is_read_as_a_whole_file_is(codec, stream, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK", 37)
    data = ("plain\r\n" * 20 + ("été \x81\x9c\r\n" if codec == "latin-1" else "cœur é\r\n") * 30).encode(
        codec
    )
    decoder = Decoder(stream(data))
    found = list(decoder.blocks())
    assert ("".join(found), decoder.encoding) == decode(data, "f")
    assert len(found) > 5
    assert all(block.endswith("\r\n") for block in found)
