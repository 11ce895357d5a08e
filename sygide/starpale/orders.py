"""Order expressions, reduced to the chains of brothers that they allow."""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice, product

from sygide.core.notes import At, Fault
from sygide.starpale.syntax import Term

ADJACENT, APART, BEFORE = ".", "<", ","
FIRST, LAST = "^", "$"

Chain = tuple[tuple[str, str], ...]  # each point's name, after the gap that precedes it

_ONE_WAY = {".": ADJACENT, "<": APART, ",": BEFORE, "<=": BEFORE}
_BOTH_WAYS = {"~": ADJACENT, "#": APART, ";": BEFORE}
_MOST_CHAINS = 1000


def name_of(element: Term) -> str:
    return element.text if element.kind == "edge" else element.parts[0].text


def elements(order: Term) -> list[Term]:
    return order.operands(*_ONE_WAY, *_BOTH_WAYS, "||", "+")


def chains_of(order: Term) -> list[Chain]:
    possible = [
        chain
        for chain in _chains(order)
        if all(name != FIRST for _, name in chain[1:]) and all(name != LAST for _, name in chain[:-1])
    ]
    if not possible:
        raise Fault(f"nothing can come before {FIRST} or after {LAST}", order.at)
    return possible


def _chains(order: Term) -> list[Chain]:
    if order.kind != "binary":
        return [((BEFORE, name_of(order)),)]
    left, right = map(_chains, order.parts)
    ones, others = ({name for _, name in side[0]} for side in (left, right))
    if order.text == "+":
        if odd := sorted((ones ^ others) - {FIRST, LAST}):
            raise Fault(f"both sides of '+' must order the same points; only one has '{odd[0]}'", order.at)
        return _bounded([*left, *right], order.at)
    if twice := sorted(ones & others):
        raise Fault(f"the point '{twice[0]}' stands here twice", order.at)
    pairs = product(left, right)
    if order.text == "||":
        return _bounded((it for a, b in pairs for it in _shuffles(a, b)), order.at)
    if gap := _ONE_WAY.get(order.text):
        return _bounded((a + _after(gap, b) for a, b in pairs), order.at)
    gap = _BOTH_WAYS[order.text]
    return _bounded((it for a, b in pairs for it in (a + _after(gap, b), b + _after(gap, a))), order.at)


def _after(gap: str, chain: Chain) -> Chain:
    return ((gap, chain[0][1]), *chain[1:])


def _shuffles(one: Chain, other: Chain) -> Iterator[Chain]:
    yield from _led_by(one, other)
    yield from _led_by(other, one)


def _led_by(one: Chain, other: Chain) -> Iterator[Chain]:
    """A point of the other chain may come between two points, unless they are adjacent."""
    yield _after(BEFORE, one) + _after(BEFORE, other)
    for cut in range(1, len(one)):
        if one[cut][0] != ADJACENT:
            yield from (_after(BEFORE, one[:cut]) + rest for rest in _led_by(other, one[cut:]))


def with_empty_lists(chains: list[Chain], lists: Collection[str], at: At) -> list[Chain]:
    """Also each chain without some of its lists, whose two gaps become one."""

    def without(chain: Chain, list_: str) -> Chain:
        rank = [name for _, name in chain].index(list_)
        if not chain[rank + 1 :]:
            return chain[:rank]
        gaps = chain[rank][0], chain[rank + 1][0]
        gap = APART if APART in gaps else BEFORE if BEFORE in gaps else ADJACENT
        return chain[:rank] + _after(gap, chain[rank + 1 :])

    for list_ in lists:
        chains = _bounded([*chains, *(without(chain, list_) for chain in chains)], at)
    return chains


def _bounded(chains: Iterable[Chain], at: At) -> list[Chain]:
    if len(found := list(islice(chains, _MOST_CHAINS + 1))) > _MOST_CHAINS:
        raise Fault(f"this allows more than {_MOST_CHAINS:,} orders; fix the order of some points", at)
    return list(dict.fromkeys(found))
