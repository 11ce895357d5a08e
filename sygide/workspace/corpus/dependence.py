"""What ties a pipeline's units to each other, or to this machine. It is found without running anything."""

from collections.abc import Iterator
from typing import Any

from sygide.core.flow import Stage
from sygide.core.source import Span
from sygide.sygmart.dictionaries.runtime import LabelDictionary
from sygide.sygmart.stored import FileStage
from sygide.sygmart.telesi.checker.reach import Reach
from sygide.sygmart.telesi.program import Grammar
from sygide.sygmart.telesi.stage import TelesiStage
from sygide.sygmart.traits import Trait, traits_of
from sygide.sygmart.transducer.stage import TransducerStage
from sygide.workspace.pipeline import Pipeline

Tie = tuple[str, Span]  # who does what, and where
_Piece = tuple[str, Span, list[Any]]  # of a grammar: its title, its place and its functions


def ties_of(pipeline: Pipeline) -> dict[str, Tie]:
    """The first of each kind of `Trait`. Only SYGMART has any."""
    ties: dict[str, Tie] = {}
    for stage in (*pipeline.stages, *pipeline.called):
        for title, span, functions in _pieces(stage):
            for trait in traits_of(functions):
                ties.setdefault(trait.kind, (f"{title} {trait.deed}", span))
    return ties


def reads_outside(pipeline: Pipeline) -> bool:
    """Whether the files that it reads may be missing from a copy of the project."""
    patterns = (stage.pattern for stage in pipeline.stages if isinstance(stage, FileStage))
    return bool(pipeline.files.access.folders) or any("%" in it or it.startswith("/") for it in patterns)


def _pieces(stage: Stage) -> Iterator[_Piece]:
    if isinstance(stage, FileStage):
        trait = (
            Trait("state", "writes a file")
            if stage.kind.startswith("write")
            else Trait("file", "reads a file")
        )
        yield f"the stage {stage.kind}", stage.span, [trait]
    elif isinstance(stage, TelesiStage):
        reached = Reach(stage.entry).applied
        for grammar in (it for it in stage.network.grammars if it in reached):
            yield from _of_grammar(grammar)
        yield from _of_dictionary(stage.memory.world.labels)
    elif isinstance(stage, TransducerStage):
        for rule in stage.grammar.rules:
            yield f"rule '{rule.info.name}'", rule.info.span, [rule.body.holds, rule.body.act]
        yield from _of_dictionary(stage.world.labels)


def _of_grammar(grammar: Grammar) -> Iterator[_Piece]:
    for rule in grammar.rules:
        yield (
            f"rule '{rule.info.name}'",
            rule.info.span,
            [rule.body.matcher.match, rule.body.rewriter.rewrite],
        )
    codes = [grammar.root_assignments, *(code for it in grammar.branches for code, _ in it.conditions)]
    matchers = [arc.matcher.match for arc in grammar.exits() if arc.matcher]
    yield f"grammar '{grammar.name}'", grammar.span, [*(it.function for it in codes if it), *matchers]


def _of_dictionary(dictionary: object) -> Iterator[_Piece]:
    if not isinstance(dictionary, LabelDictionary):
        return
    functions: list[Any] = []
    parts, blocks = [dictionary.root], set()
    for part in parts:
        if level := part.level:
            parts += dict.fromkeys(it for each in (*level.parts.values(), level.otherwise) for it in each)
        if access := part.leaf:
            functions.append(access.selection and access.selection.procedure)
            blocks.add(access.block)
    for block in filter(None, blocks):
        entries = filter(None, (*block.entries, block.otherwise))
        functions += (holds for entry in entries for holds, _ in entry.cases if holds)
    yield f"the dictionary '{dictionary.name}'", dictionary.span, functions
