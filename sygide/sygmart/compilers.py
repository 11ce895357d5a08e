"""The compiler of each kind of grammar and dictionary."""

from collections.abc import Callable
from functools import partial

from sygide.core.source import Source
from sygide.sygmart.agate.dialect import AGATE
from sygide.sygmart.dictionaries.labels import compile_labels
from sygide.sygmart.dictionaries.strings import compile_strings
from sygide.sygmart.opale.dialect import OPALE
from sygide.sygmart.preamble import Universe
from sygide.sygmart.statements import Compilation
from sygide.sygmart.telesi.network import compile_network
from sygide.sygmart.transducer.compiler import compile_transducer

COMPILERS: dict[str, Callable[[Source, Universe, Compilation], object]] = {
    "opale": partial(compile_transducer, OPALE),
    "telesi": compile_network,
    "agate": partial(compile_transducer, AGATE),
    "dch": compile_strings,
    "dct": compile_labels,
}
