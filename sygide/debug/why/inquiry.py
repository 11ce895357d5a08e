"""Puts a question to whichever language the rule is in."""

from dataclasses import replace

from sygide.core.answers import Answer, Line, Question
from sygide.core.formalism import FormalismStage
from sygide.debug.why import networks, transducers
from sygide.debug.why.replay import Replay
from sygide.sygmart.agate.stage import AgateStage
from sygide.sygmart.opale.stage import OpaleStage
from sygide.sygmart.telesi.stage import TelesiStage


def why_not(replay: Replay, question: Question) -> Answer:
    answer = _answer(replay, question)
    if fault := replay.fault:
        return replace(
            answer, lines=(*answer.lines, Line(f"The run stopped early: {fault.message}", fault.span))
        )
    return answer


def _answer(replay: Replay, question: Question) -> Answer:
    asked = question.rule
    for stage in replay.pipeline.stages:
        if isinstance(stage, FormalismStage):
            if answer := _of_formalism(replay, stage, question):
                return answer
        elif isinstance(stage, TelesiStage):
            for grammar in stage.network.grammars:
                if rule := next((rule for rule in grammar.rules if rule.info == asked), None):
                    return networks.Inquiry(replay, question, stage, grammar, rule).answer()
        elif isinstance(stage, OpaleStage | AgateStage):
            for own in stage.grammar.rules:
                if own.info == asked:
                    return transducers.Inquiry(replay, question, stage.grammar, own).answer()
    return Answer(asked, f"no stage of the pipeline runs {asked.span.path}")


def _of_formalism(replay: Replay, stage: FormalismStage, question: Question) -> Answer | None:
    if (first := replay.starts.get(stage)) is None:
        is_own = any(rule == question.rule for rule, _ in stage.counts())
        return Answer(question.rule, "the run never reached its grammar") if is_own else None
    local = None if question.event is None or question.event < first else question.event - first
    if (answer := stage.why_not(replace(question, event=local))) is None:
        return None

    def shifted(event: int | None) -> int | None:
        return None if event is None else first + event

    lines = tuple(line._replace(event=shifted(line.event)) for line in answer.lines)
    return replace(answer, event=shifted(answer.event), lines=lines)
