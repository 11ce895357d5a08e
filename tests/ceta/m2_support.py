"""Building and running M2 grammars from strings."""

from sygide.ceta.m2.compiler import compile_sources
from sygide.core.cache import Cache
from sygide.core.flow import Flow
from sygide.core.formalism import Options
from sygide.core.passage import Passage
from sygide.core.resources import bundled
from sygide.core.source import Source
from sygide.core.structure import Structure

FRENCH = "".join(
    (bundled("sample_projects") / "ceta" / name).read_text(encoding="utf-8")
    for name in ("syntaxe.m2", "lexique.m2")
)
AMBIGUOUS = 'SENTENCE S; "a" = a; l - a >-- S; r - S | S >-- S;'


def compiled(grammar):
    found = []
    (program,) = compile_sources([(Source("g.m2", grammar), "m2")], Cache(), found)
    return program, found


def problems(grammar):
    return [it.render().splitlines()[0].removeprefix("g.m2:") for it in compiled(grammar)[1]]


def run(program, sentence, listener=None, **options):
    stage = program.stage(Options(**options))
    flow = Flow(Structure(stage.definition), Passage.whole(Source("in.txt", sentence)), listener)
    stage.run(flow)
    return stage, flow.readings


def parse(grammar, sentence, listener=None, **options):
    program, found = compiled(grammar)
    assert not found
    return run(program, sentence, listener, **options)


def count(grammar, sentence, **options):
    return parse(grammar, sentence, **options)[1].count


def shape(point):
    children = " ".join(map(shape, point.children()))
    return point.label.values[0] + (f"({children})" if children else "")


def trees(grammar, sentence, **options):
    readings = parse(grammar, sentence, **options)[1]
    return [shape(readings.structure(rank).root()) for rank in range(readings.count)]


def rejection(grammar, sentence):
    readings = parse(grammar, sentence)[1]
    assert not readings.count
    return "\n".join(line.text for line in readings.why_none())
