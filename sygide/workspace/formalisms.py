"""The formalisms besides SYGMART. Each is only imported for a project that uses it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import PurePath
from typing import Any

from sygide.core.cache import Cache
from sygide.core.diagnostics import Diagnostic
from sygide.core.formalism import Compile, Program
from sygide.core.source import Source


@dataclass(frozen=True)
class Formalism:
    """Its package has `compiler.compile_sources`, `highlighting.tokenizer(kind)`, `language.Language`, and
    `language.TEMPLATES`, the text of a new file of each kind.
    """

    stage: str  # the `kind` of its stages in sygide.toml
    title: str
    package: str
    kinds: tuple[str, ...]  # of its files
    takes_text: bool = False
    is_kept: bool = False  # whether its programs may be pickled: they must know no constant by its identity

    def part(self, module: str, name: str) -> Any:
        return getattr(import_module(f"sygide.{self.package}.{module}"), name)


# In the order of an inferred pipeline.
FORMALISMS = {
    it.stage: it
    for it in (
        Formalism("ratp", "RATP", "ratp", ("ratp", "fcfg", "cfg"), takes_text=True, is_kept=True),
        Formalism("m2", "M2", "ceta.m2", ("m2",), takes_text=True),
        Formalism("ceta", "CETA", "ceta.transformations", ("ceta",)),
        Formalism("pale", "STAR-PALE", "starpale", ("pale",)),
    )
}
BY_KIND = {kind: formalism for formalism in FORMALISMS.values() for kind in formalism.kinds}

Programs = Mapping[str, Sequence[Program]]  # by the kind of their stages


def template_for(path: str) -> str:
    kind = PurePath(path).suffix.lower()[1:]
    return str(BY_KIND[kind].part("language", "TEMPLATES").get(kind, "")) if kind in BY_KIND else ""


def compile_programs(
    sources: Mapping[str, Sequence[Source]], cache: Cache, found: list[Diagnostic]
) -> Programs:
    """`sources` lists the files of each kind."""
    programs = {}
    for stage, formalism in FORMALISMS.items():
        own = [(source, kind) for kind in formalism.kinds for source in sources.get(kind, ())]
        if own:
            own.sort(key=lambda it: it[0].path)
            make = partial(_compile, formalism, own)
            programs[stage], diagnostics = cache.unit(stage, own, make) if formalism.is_kept else make(cache)
            found += diagnostics
    return programs


def _compile(
    formalism: Formalism, sources: Sequence[tuple[Source, str]], cache: Cache
) -> tuple[Sequence[Program], list[Diagnostic]]:
    compile_: Compile = formalism.part("compiler", "compile_sources")
    found: list[Diagnostic] = []
    return compile_(sources, cache, found), found
