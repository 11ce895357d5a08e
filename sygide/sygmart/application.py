"""All the SYGMART sources of a project, compiled in the order in which they depend on each other."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from hashlib import sha256
from typing import Any

from sygide.core.diagnostics import Diagnostic
from sygide.core.events import RuleInfo
from sygide.core.names import Names
from sygide.core.source import Source
from sygide.sygmart.dictionaries.runtime import LabelDictionary, StringDictionary
from sygide.sygmart.formats.compiler import compile_formats
from sygide.sygmart.preamble import Universe
from sygide.sygmart.statements import Compilation
from sygide.sygmart.telesi.program import Grammar, Network
from sygide.sygmart.transducer.program import Transducer
from sygide.sygmart.variables.compiler import compile_definitions
from sygide.sygmart.variables.potentials import with_ranked_values


@dataclass(frozen=True)
class Application:
    """Grammars and dictionaries by their external names, in the order of their files."""

    universe: Universe
    analysers: Names[Transducer]
    networks: Names[Network]
    generators: Names[Transducer]
    strings: Names[StringDictionary]
    labels: Names[LabelDictionary]

    def rules(self) -> Iterator[RuleInfo]:
        grammars = [grammar for network in self.networks.values() for grammar in network.grammars]
        in_order: list[Transducer | Grammar] = [
            *self.analysers.values(),
            *grammars,
            *self.generators.values(),
        ]
        for grammar in in_order:
            yield from (rule.info for rule in grammar.rules)


def compile_application(sources: Mapping[str, Sequence[Source]], compilation: Compilation) -> Application:
    """`sources` lists the files of each kind.

    The label dictionaries of a kind such as "dct A" have names of their own, and are known as "A name".
    """
    variables, formats = sources.get("var", ()), sources.get("fmt", ())
    definitions = compilation.unit("var", variables, partial(compile_definitions, variables))
    definitions = with_ranked_values(definitions, sources, compilation.cache)
    shared = definitions.values()
    texts = [source.text for source in (*variables, *formats)]
    ranks = [variable.values for it in shared if it for variable in it.variables]
    basis = sha256(ascii((texts, ranks, [it and it.name for it in shared])).encode()).hexdigest()
    universe = compilation.unit("fmt", formats, partial(compile_formats, formats, definitions), basis, shared)

    def each(kind: str) -> Names[Any]:
        compiled: Names[Any] = Names()
        for source in sources.get(kind, ()):
            compilation.announce(source.path)
            make = partial(_compile, kind, source, universe)
            result = compilation.unit(f"{kind} {source.path}", source, make, basis, shared)
            if result and not compiled.declares(result.name):
                compiled.add(result.name, result)
            elif result and result.name:
                first = compiled.matches(result.name)[0]
                message = f"{first.span.path} is already named '{result.name}'; give this file another name"
                compilation.diagnostics.append(Diagnostic(message, result.span))
        return compiled

    labels: Names[LabelDictionary] = each("dct")
    for kind in (kind for kind in sources if kind.startswith("dct ")):
        for dictionary in each(kind).values():
            labels.add(f"{kind.removeprefix('dct ')} {dictionary.name}", dictionary)
    return Application(universe, each("opale"), each("telesi"), each("agate"), each("dch"), labels)


def _compile(kind: str, source: Source, universe: Universe, compilation: Compilation) -> Any:
    """A run that finds everything in the cache imports no compiler."""
    from sygide.sygmart.compilers import COMPILERS

    return COMPILERS[kind.split()[0]](source, universe, compilation)
