from collections import Counter

from sygide.core.cache import Cache
from sygide.core.limits import Limits
from sygide.core.source import Source
from sygide.formats import FORMATS
from sygide.starpale.compiler import compile_sources
from sygide.starpale.exchange import multitree_of, structure_of
from sygide.starpale.runtime.engine import Engine

BRACKET = FORMATS["bracket"]
NAMES = BRACKET.infer_definition(Source("", ""))


def compiled(text, cache=None):
    found = []
    (program,) = compile_sources([(Source("g.pale", text), "pale")], cache or Cache(), found)
    return program.system, found


def system_of(text):
    system, found = compiled(text)
    assert not [it.render() for it in found if it.is_error]
    return system


def read(text):
    (unit,) = BRACKET.units(Source("in.ptb", text))
    return multitree_of(BRACKET.read(unit, NAMES, NAMES.variables[0]))


def shown(multitree):
    return BRACKET.write(structure_of(multitree, NAMES), NAMES.variables[0]).strip()


def applied(system, multitree, **limits):
    return Engine(system, Limits(**limits), Counter()).run(system.entries[0], multitree)


def run(grammar, tree, **limits):
    return shown(applied(system_of(grammar), read(tree), **limits))
