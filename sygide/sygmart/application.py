"""All the SYGMART sources of a project, compiled in the order in which they depend on each other."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from sygide.core.diagnostics import Diagnostic
from sygide.core.events import RuleInfo
from sygide.core.source import Source
from sygide.sygmart.formats.compiler import compile_formats
from sygide.sygmart.preamble import Universe
from sygide.sygmart.statements import Compilation
from sygide.sygmart.telesi.network import compile_network
from sygide.sygmart.telesi.program import Network
from sygide.sygmart.variables.compiler import compile_definitions


@dataclass(frozen=True)
class Application:
    universe: Universe
    networks: tuple[Network, ...]

    def rules(self) -> Iterator[RuleInfo]:
        return (rule.info for network in self.networks for it in network.grammars for rule in it.rules)


def compile_application(sources: Mapping[str, Sequence[Source]], compilation: Compilation) -> Application:
    """`sources` lists the files of each kind."""
    definitions = compile_definitions(sources.get("var", ()), compilation)
    universe = compile_formats(sources.get("fmt", ()), definitions, compilation)
    networks: dict[str, Network] = {}
    for source in sources.get("telesi", ()):
        if network := compile_network(source, universe, compilation):
            first = networks.setdefault(network.name, network)
            if first is not network and network.name:
                message = f"{first.span.path} is already named '{network.name}'; give this file another name"
                compilation.diagnostics.append(Diagnostic(message, network.span))
    return Application(universe, tuple(networks.values()))
