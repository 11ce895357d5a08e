"""Builds the syntax tree as Lark reads `grammar.lark`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from lark import Token, v_args

from sygide.sygmart.exchanges import FileProcedure
from sygide.sygmart.expressions.syntax import (
    GRAMMAR,
    HEADER_STARTS,
    Assignments,
    Dimension,
    ExpressionBuilder,
    Name,
    Symbol,
    dimension_index,
)
from sygide.sygmart.statements import Word, make_parser
from sygide.sygmart.telesi import syntax


def _as_tuple(_: object, *items: Any) -> tuple[Any, ...]:
    return items


def _node(node_class: type) -> Any:
    return lambda _, *fields: node_class(*fields)


@v_args(inline=True)
class _Builder(ExpressionBuilder):
    names = calls = call_roots = dimensioned_roots = schema = own_conditions = _as_tuple
    items = entries = bounds = list_parent = root_assignments = _as_tuple
    star = percent = question = tilde = at_sign = quotes = bang = ExpressionBuilder.symbol
    call_kind = list_mark = copy_mark = ExpressionBuilder.relator
    mode, walk, halt, transfer = map(_node, (syntax.Mode, syntax.Walk, syntax.Halt, syntax.Transfer))
    body, call_, destination = map(_node, (syntax.Body, syntax.Call, syntax.Destination))

    def procedures(self, _: Token, content: Any) -> Any:
        return content

    grammar_names = procedures

    def file_procedures(self, _: Token, *procedures: FileProcedure) -> tuple[FileProcedure, ...]:
        return procedures

    file_procedure = _node(FileProcedure)

    def made_list(self, opening: Symbol, keyword: Token, arguments: Any, closing: Symbol) -> syntax.MadeList:
        return syntax.MadeList(keyword[1:].strip().upper(), arguments, (opening.at[0], closing.at[1]))

    def heading(self, _: Token, name: Word, mode: syntax.Mode | None, roots: Any) -> syntax.Heading:
        return syntax.Heading(name, mode, tuple(root for root in roots or () if root[1]))

    def target(self, *parts: Any) -> syntax.Callee:
        return syntax.Callee("@" if len(parts) == 2 else "$", parts[-1], None)

    def first_root(self, assignments: Assignments) -> tuple[int, Assignments]:
        return 0, assignments

    def next_root(self, dimension: Dimension, assignments: Assignments) -> tuple[int, Assignments]:
        return dimension.index, assignments

    def subgrammar(self, _: Token, condition: Any) -> syntax.Subgrammar:
        return syntax.Subgrammar(condition)

    def arc(self, _: Token, destination: Any, test: Word | None, negative: Any, schema: Any) -> syntax.Arc:
        return syntax.Arc(destination, test, bool(negative), schema)

    def pseudo_grammar(self, name: Word, one: Word | None, other: Word | None) -> syntax.Destination:
        if one is None or other is None:
            return syntax.Destination(name, True)
        pair = dimension_index(one.text, one.at), dimension_index(other.text, other.at)
        return syntax.Destination(name, True, pair)

    def presence(self, *marks: Token) -> bool:
        return len(marks) == 2

    def rule(self, name: Word, calls: Any, *others: Any) -> syntax.Rule:
        return syntax.Rule(name, calls or (), *others)

    def further_call(self, roots: Any) -> syntax.Call:
        return syntax.Call(None, roots)

    def further_roots(self, first: Any, *others: syntax.CallRoot) -> syntax.Call:
        return syntax.Call(None, (self.call_root(first) if isinstance(first, Word) else first, *others))

    def rule_halting_last(self, name: Word, calls: Any, transfer: Any, halt: Any, body: Any) -> syntax.Rule:
        return self.rule(name, calls, halt, transfer, body)

    def callee(self, kind: str | None, name: Word, rules: Any) -> syntax.Callee:
        return syntax.Callee(kind or "", name, rules)

    def active_rules(self, star: Symbol, rules: Any) -> syntax.Callee:
        return syntax.Callee("*", Word("*", star.at), rules)

    def call_root(self, point: Word | Symbol, blocked: tuple[Word, ...] = ()) -> syntax.CallRoot:
        return syntax.CallRoot(point if isinstance(point, Word) else None, blocked)

    def dimensioned_root(self, dimension: Dimension, node: Any) -> Any:
        return replace(node, dimension=dimension)

    dimensioned_schema = dimensioned_result = dimensioned_root

    def tree_schema(self, shape: syntax.TreeSchema, own: Any = (), *conditions: Any) -> syntax.TreeSchema:
        return replace(shape, own_conditions=own, conditions=conditions)

    def shape(self, roots: syntax.Siblings) -> syntax.TreeSchema:
        return syntax.TreeSchema(roots, anchored=False)

    def anchored_shape(self, _: Symbol, roots: syntax.Siblings) -> syntax.TreeSchema:
        return syntax.TreeSchema(roots, anchored=True)

    def siblings(self, *items: Any) -> syntax.Siblings:
        flat = (part for item in items for part in (item if isinstance(item, list) else [item]))
        return tuple(str(part) if isinstance(part, Token) else part for part in flat)

    def adjacent(self, star: Symbol, point: Any) -> list[Any]:
        """`A,*(B)` is `A,*,B`."""
        return [star, ",", point]

    def schema_point(self, percent: Any, name: Word, question: Any = None, children: Any = ()) -> Any:
        return syntax.SchemaPoint(name, bool(percent), bool(question), children)

    def own_condition(self, point: Word, mark: str | None, condition: Any) -> syntax.OwnCondition:
        return syntax.OwnCondition(point, mark or "", condition)

    def result(self, first: syntax.TreeResult, *others: syntax.TreeResult) -> tuple[syntax.TreeResult, ...]:
        return others if others and first == syntax.TreeResult((), (), ()) else (first, *others)

    def tree_result(self, items: Any, entries: Any, assignments: Any) -> syntax.TreeResult:
        return syntax.TreeResult(items, entries or (), assignments or ())

    def result_point(self, name: Word, guard: Word | None, children: Any) -> syntax.ResultPoint:
        return syntax.ResultPoint(name, guard, children or ())

    def optional_point(self, name: Word, children: Any) -> syntax.ResultPoint:
        return syntax.ResultPoint(name, name, children or ())

    def subtree(self, tilde: Symbol | None, name: Word) -> syntax.Subtree:
        return syntax.Subtree(name, bool(tilde), name.at)

    def whole_schema(self, mark: Symbol) -> syntax.Subtree:
        return syntax.Subtree(None, False, mark.at)

    def written_list(self, opening: Symbol, owner: Any, bounds: Any, closing: Symbol) -> syntax.WrittenList:
        *marks, parent = owner
        dimension = next((mark for mark in marks if isinstance(mark, Dimension)), None)
        fresh = any(isinstance(mark, Symbol) for mark in marks)
        left, right = bounds or (None, None)
        return syntax.WrittenList(parent, left, right, dimension, fresh, (opening.at[0], closing.at[1]))

    def label_entry(self, name: Word, mark: str | None, source: Word | None, changes: Any) -> syntax.Entry:
        return syntax.Entry(name, mark or ":", Name((source,), None, source.at) if source else None, changes)

    def reference_entry(self, name: Word, source: Any, changes: Any) -> syntax.Entry:
        return syntax.Entry(name, "=", source, changes)

    def outside_entry(self, name: Word, source: Any, changes: Any) -> syntax.Entry:
        return syntax.Entry(name, "@", source, changes)


_STARTS = [*HEADER_STARTS, "procedures", "grammar_names", "heading", "subgrammar", "arc", "rule"]
PARSER = make_parser([GRAMMAR, Path(__file__).with_name("grammar.lark")], _STARTS, _Builder())
