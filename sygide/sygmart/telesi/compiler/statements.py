"""Compiles each kind of statement that holds code."""

from dataclasses import replace

from sygide.core.code import Code
from sygide.core.pickling import Later
from sygide.sygmart.expressions.conditions import condition
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.explanations import explainer
from sygide.sygmart.telesi import syntax
from sygide.sygmart.telesi.checker.listing import listing
from sygide.sygmart.telesi.checker.result import check_result
from sygide.sygmart.telesi.checker.schema import check_schema
from sygide.sygmart.telesi.compiler.labels import draft
from sygide.sygmart.telesi.compiler.matcher import compile_matcher
from sygide.sygmart.telesi.compiler.rewriter import compile_rewriter
from sygide.sygmart.telesi.program import Body, Matcher, RootCode


def rule_body(rule: syntax.Rule, context: Context) -> Body:
    assert rule.body is not None
    schema = check_schema(rule.body.schema, context.notes)
    matcher = compile_matcher(schema, context)
    results = check_result(rule.body.result, schema, context.notes, rule.name.at)
    usage = replace(context.usage, recalls=False)  # Only the result's own DICT(@) calls for a replay.
    rewriter = compile_rewriter(schema, results, replace(context, code=Code(), usage=usage))
    about = listing(results), Later((schema, results)), context.environment, context.text
    return Body(matcher, rewriter, schema.usual_dimension, *about)


def arc_condition(schema: tuple[syntax.TreeSchema, ...], context: Context) -> Matcher:
    return compile_matcher(check_schema(schema, context.notes), context)


def subgrammar_condition(subgrammar: syntax.Subgrammar, context: Context) -> RootCode:
    context = replace(context, has_roots=True, implicit=Place("run.root(0).label", "run.root(0)"))
    test = condition(subgrammar.condition, context).code if subgrammar.condition else "True"
    context.code.line(f"def holds(run): return {test}")
    explain = explainer(subgrammar.condition, "run", context) if subgrammar.condition else None
    return RootCode(context.code.load("holds"), context.usage.dimensions, explain)


def root_assignments(heading: syntax.Heading, context: Context) -> RootCode:
    code = context.code
    with code.block("def assign(run)"):
        code.line("drafts = {}")
        for dimension, changes in heading.root_assignments:
            context.usage.dimensions = max(context.usage.dimensions, dimension + 1)
            draft(f"run.root({dimension}).label", changes, replace(context, has_roots=True))
        code.line("run.commit(drafts)")
    return RootCode(code.load("assign"), context.usage.dimensions)
