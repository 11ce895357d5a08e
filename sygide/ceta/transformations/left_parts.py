"""Compiles what a rule looks for: figure schemas, conditions, and the paths of users' relations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sygide.ceta.transformations import syntax
from sygide.ceta.transformations.checker import Scope, check_alike, known_point, mask, spellings
from sygide.ceta.transformations.runtime import relations
from sygide.ceta.transformations.runtime.figures import Check, Figure, Link, figures, size_of
from sygide.ceta.transformations.runtime.relations import Relation
from sygide.ceta.transformations.runtime.trees import Trees
from sygide.ceta.transformations.syntax import Word, Words
from sygide.core.notes import Fault
from sygide.core.variables import Variable


def written(words: Words) -> str:
    return "|".join("'{}'".format(it.text.replace("'", "''")) if it.quoted else it.text for it in words)


def symbol_check(symbols: Words, point: int, scope: Scope) -> list[Link | Check]:
    if not symbols:
        return []
    wanted, at = spellings(symbols), (symbols[0].at[0], symbols[-1].at[1])
    reads, texts = ((point, scope.definition.variables[0]),), tuple(it.text for it in symbols)
    return [
        Check(lambda figure, _: figure[point].label.values[0] in wanted, written(symbols), at, reads, texts)
    ]


def schema(groups: Sequence[syntax.Group], origin: int, size: int, scope: Scope) -> list[Link | Check]:
    """From a point of a figure that has `size` points so far."""
    items: list[Link | Check] = []
    for group in groups:
        name = group.name
        if group.negated:
            items.append(_negation(_has(name, [group._replace(negated=False)], origin, scope)))
        elif scope.is_relation(name):
            point = size + size_of(items)
            items.append(Link(origin, scope.relation(name), name.text, name.at, spellings(group.symbols)))
            items += symbol_check(group.symbols, point, scope)
            items += schema(group.groups, point, point + 1, scope)
        else:
            items.append(_property(name, origin, scope, "relation or property"))
            if group.symbols or group.groups:
                raise Fault(f"'{name.text}' is a property, and stands alone: ({name.text})", name.at)
    return items


def conjuncts(node: syntax.Condition, size: int, scope: Scope) -> Iterator[Check]:
    is_conjunction = isinstance(node, syntax.Connective) and node.operator == "AND"
    parts = node.parts if isinstance(node, syntax.Connective) and is_conjunction else (node,)
    return (condition(part, size, scope) for part in parts)


def condition(node: syntax.Condition, size: int, scope: Scope) -> Check:
    if isinstance(node, syntax.Holds):
        return _property(node.name, known_point(node.point, size), scope, "property or value")
    if isinstance(node, syntax.Has):
        return _has(node.keyword, node.groups, known_point(node.point, size), scope)
    if isinstance(node, syntax.Comparison):
        return _comparison(node, size, scope)
    parts = [condition(part, size, scope) for part in node.parts]
    if node.operator == "NOT":
        return _negation(parts[0])
    combine, tests = all if node.operator == "AND" else any, [part.holds for part in parts]
    return Check(
        lambda figure, trees: combine(test(figure, trees) for test in tests),
        "({})".format(f" {node.operator} ".join(part.text for part in parts)),
        (parts[0].at[0], parts[-1].at[1]),
        tuple(dict.fromkeys(read for part in parts for read in part.reads)),
    )


def _negation(check: Check) -> Check:
    test = check.holds
    return replace(check, holds=lambda figure, trees: not test(figure, trees), text=f"NOT {check.text}")


def _property(name: Word, point: int, scope: Scope, what: str) -> Check:
    found, text = scope.property(name, what), f"{name.text}[{point}]"
    if isinstance(found, Variable):
        slot, bit = found.slot, mask(found, (name,))
        return Check(
            lambda figure, _: bool(figure[point].label.values[slot] & bit), text, name.at, ((point, found),)
        )
    test = found.holds

    def holds(figure: Figure, trees: Trees) -> bool:
        trees.tick()
        return test([figure[point]], trees)

    return Check(holds, text, name.at, tuple((point, variable) for _, variable in found.reads))


def _has(word: Word, groups: Sequence[syntax.Group], point: int, scope: Scope) -> Check:
    items = schema(groups, 0, 1, scope)
    text = f"HAS[{point}] {_groups(groups)}"
    return Check(
        lambda figure, trees: any(figures(items, [figure[point]], trees)), text, word.at, ((point, None),)
    )


def _groups(groups: Sequence[syntax.Group]) -> str:
    pieces = (("NOT" * it.negated, it.name.text, written(it.symbols), _groups(it.groups)) for it in groups)
    return " ".join("({})".format(" ".join(filter(None, each))) for each in pieces)


def _comparison(node: syntax.Comparison, size: int, scope: Scope) -> Check:
    """Two sets are equal if they share a value, or are both empty."""
    variable, point = scope.variable(node.left.variable), known_point(node.left.point, size)
    slot, is_set, equal, right = variable.slot, bool(variable.values), node.equal, node.right
    reads = [(point, variable)]
    if isinstance(right, syntax.Slot):
        other, there = scope.variable(right.variable), known_point(right.point, size)
        check_alike(variable, other, right.variable)
        reads.append((there, other))
        text, end = f"{other.name}[{there}]", right.variable.at[1]

        def holds(figure: Figure, trees: Trees) -> bool:
            one, two = figure[point].label.values[slot], figure[there].label.values[other.slot]
            return bool(one == two or (is_set and one & two)) == equal
    else:
        texts, bits = spellings(right), mask(variable, right) if is_set else 0
        text, end = written(right), right[-1].at[1]

        def holds(figure: Figure, trees: Trees) -> bool:
            value = figure[point].label.values[slot]
            return bool(value & bits if is_set and value else (value or "") in texts) == equal

    text = f"{variable.name}[{point}] {'=' if equal else '!='} {text}"
    return Check(holds, text, (node.left.variable.at[0], end), tuple(reads))


def relation(node: syntax.Relation, scope: Scope) -> Relation:
    start = _move(node.first, scope)
    if node.following:
        return Relation(relations.multiple(start.walk, _move(node.following, scope).walk))
    return Relation(relations.simple(start.walk), start.insertion)


def _move(node: syntax.Move, scope: Scope) -> Relation:
    if isinstance(node, Word):
        return scope.relation(node)
    if isinstance(node, syntax.Filter):
        test = condition(node.condition, 1, scope).holds
        return Relation(lambda point, trees: (point,) if test([point], trees) else ())
    if isinstance(node, syntax.Choice):
        routes = [_route([_move(move, scope) for move in route]) for route in node.routes]
        return routes[0] if len(routes) == 1 else Relation(relations.either([it.walk for it in routes]))
    repeated = _move(node.move, scope)
    if node.power is None:
        return Relation(relations.multiple(relations.stay, repeated.walk))
    if (times := int(node.power.text[1:])) < 0:
        if repeated.inverse is None:
            raise Fault("only the basic functions ALPHA, GAMMA and PI have an inverse", node.power.at)
        repeated = repeated.inverse
    return _route([repeated] * abs(times)) if times else Relation(relations.stay)


def _route(moves: list[Relation]) -> Relation:
    """It can insert a point if its last move can."""
    if len(moves) == 1:
        return moves[0]
    walks, last = [move.walk for move in moves], moves[-1].insertion
    insertion = last and last._replace(walk=relations.sequence([*walks[:-1], last.walk]))
    return Relation(relations.sequence(walks), insertion)
