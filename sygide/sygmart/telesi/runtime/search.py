"""What generated matchers call."""

from collections.abc import Callable, Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from sygide.core.structure import Point
from sygide.sygmart.telesi.program import Match
from sygide.sygmart.telesi.runtime.editor import Editor
from sygide.sygmart.telesi.runtime.scope import Scope

Found = tuple[Point | None, ...]


class Spot(NamedTuple):
    """A candidate, and the stretch that its subtree takes in a preorder count."""

    start: int
    end: int
    depth: int
    point: Point


def candidates(run: Editor, dimension: int, roots_only: bool) -> Iterator[Point]:
    """The points at which a match may be rooted, highest and then rightmost first.

    What is kept while this runs is taken into account.
    """
    level = run.scopes[dimension].roots()[::-1]
    while level:
        level = [point for point in level if point not in run.blocked]
        for point in level:
            if point not in run.busy:
                yield point
        below = []
        for point in () if roots_only else level:
            child = None if point in run.taken else point.last
            while child is not None:
                below.append(child)
                child = child.previous
        level = below


def first_match(
    run: Editor, search: Callable[..., Match | None], dimension: int, anchored: bool, earlier: Match = ()
) -> Match | None:
    if earlier:
        run.check_search()
    for point in candidates(run, dimension, anchored):
        if (found := search(run, point, *earlier)) is not None:
            return found
    return None


def leftwards(
    parent: Point | None,
    right: Point | None,
    adjacent: bool,
    optional: bool,
    fence: Point | None = None,
    busy: Collection[Point] = (),
) -> Iterator[Point | None]:
    """The choices for a point that may be absent, best first."""
    point = right.previous if right else parent and parent.last
    while point is not None and point is not fence and point not in busy:
        yield point
        point = None if adjacent else point.previous
    if optional or parent is None:
        yield None


def spots(parent: Point | None, deep: bool, blocked: Collection[Point]) -> list[Spot]:
    """The children, or all the descendants, highest and then rightmost first."""
    found: list[Spot] = []
    opened: list[tuple[int, Point]] = []
    point, count = parent and parent.first, 0
    while point is not None or opened:
        if point is None:
            start, closed = opened.pop()
            found.append(Spot(start, count, len(opened), closed))
            point = closed.next
        elif point in blocked:
            point = point.next
        else:
            opened.append((count, point))
            point, count = point.first if deep else None, count + 1
    return sorted(found, key=lambda spot: (spot.depth, -spot.start))


def fits(spot: Spot | None, on_right: tuple[Spot | None, ...], anywhere: tuple[Spot | None, ...]) -> bool:
    if spot is not None:
        for other in on_right:
            if other is not None and spot.end > other.start:
                return False
        for other in anywhere:
            if other is not None and spot.end > other.start and other.end > spot.start:
                return False
    return True


def disorder(blocks: tuple[tuple[Spot | None, ...], ...]) -> int | None:
    """0 if the blocks are in written order, 1 if they are in another, None if they are not each whole."""
    present = [[spot for spot in block if spot] for block in blocks]
    stretches = [(block[0].start, block[-1].end) for block in present if block]
    in_place = sorted(stretches)
    if any(left[1] > right[0] for left, right in pairwise(in_place)):
        return None
    return int(in_place != stretches)


def stars_hold(parent: Point, matched: Found, opening_star: bool, starred: Found) -> bool:
    """Whether no whole tree lies between each starred point and the next matched one, or the end."""
    followers = [parent.first] if opening_star else []
    for point in filter(None, starred):
        while point.next is None and point.parent is not None and point.parent is not parent:
            point = point.parent
        followers.append(point.next)
    for follower in filter(None, followers):
        while follower not in matched:
            if follower.first is None:
                return False
            follower = follower.first
    return True


def trees_before(point: Point | None, limits: Found, scope: Scope) -> Iterator[Point]:
    """The roots from this one up to the next matched sibling."""
    while point is not None and point is not scope.after and point not in limits:
        yield point
        point = point.next


def points_before(root: Point | None, limits: Found, with_path: bool) -> Iterator[Point]:
    """Under `?`: every point of the trees from this one up to the one that holds a matched point.

    With `with_path`, also that last tree's points that come before the matched one.
    """
    while root is not None:
        points = root.subtree()
        end = next((rank for rank, point in enumerate(points) if point in limits), None)
        if end is None or with_path:
            yield from points[:end]
        root = root.next if end is None else None
