"""The meaning of a schema and of a pass, by trying everything. It shares no code with the matcher."""

from itertools import pairwise, product


class Forest:
    """A tree as numbers in preorder; 0 stands above the root."""

    def __init__(self, tree):
        self.value, self.parent, self.depth, self.end = [""], [None], [0], [0]
        self._add(tree, 0)
        self.end[0] = len(self.value)

    def _add(self, tree, parent):
        me = len(self.value)
        self.value.append(tree[0])
        self.parent.append(parent)
        self.depth.append(self.depth[parent] + 1)
        self.end.append(0)
        for child in tree[1:]:
            self._add(child, me)
        self.end[me] = len(self.value)

    def below(self, point, deep=False):
        return [it for it in range(point + 1, self.end[point]) if deep or self.parent[it] == point]


def assignments(forest, wanted, point):
    """Every way to place the descendants of `wanted`, which is at `point`, with no regard to order."""
    options = []
    for child in wanted.children:
        ways = [
            {child: spot, **rest}
            for spot in forest.below(point, wanted.deep)
            if child.value in ("", forest.value[spot])
            for rest in assignments(forest, child, spot)
        ]
        options.append(ways + [{}] * child.optional)
    for choice in product(*options):
        yield {key: spot for way in choice for key, spot in way.items()}


def groups_of(wanted):
    groups = []
    for child in wanted.children:
        if not groups or child.separator == ";":
            groups.append([[]])
        elif child.separator == "-":
            groups[-1].append([])
        groups[-1][-1].append(child)
    return groups


def disorder(forest, wanted, found):
    """How many groups under `wanted` are out of written order; None if its children do not fit."""
    spots = sorted(found[child] for child in wanted.children if child in found)
    if any(forest.end[left] > right for left, right in pairwise(spots)):
        return None
    count, sequence = 0, []
    for group in groups_of(wanted):
        blocks = [[found[child] for child in block if child in found] for block in group]
        blocks = [block for block in blocks if block]
        count += blocks != sorted(blocks)
        sequence += [spot for block in sorted(blocks) for spot in block]
    if sequence != spots:
        return None
    starts = [(found[wanted] + 1, wanted.opening_star, wanted.under_value)] + [
        (forest.end[found[child]], child.starred, child.right_value)
        for child in wanted.children
        if child in found
    ]
    for start, starred, value in starts:
        stop = next((spot for spot in spots if spot >= start), forest.end[found[wanted]])
        trees = [
            it for it in forest.below(found[wanted], wanted.deep) if start <= it and forest.end[it] <= stop
        ]
        if (starred and trees) or (value and any(forest.value[it] != value for it in trees)):
            return None
    return count


def last_written_first(wanted):
    return [point for child in wanted.children[::-1] for point in (child, *last_written_first(child))]


def required_depth(forest, wanted, found):
    return sum(
        (forest.depth[found[child]] - forest.depth[found[wanted]]) + required_depth(forest, child, found)
        for child in wanted.children
        if not child.optional
    )


def ranked_matches(forest, pattern):
    top, matches = pattern.top, []
    for parent in [0] if pattern.anchored else range(len(forest.value)):
        for placed in assignments(forest, top, parent):
            found = {top: parent, **placed}
            counts = [disorder(forest, wanted, found) for wanted in found]
            values = {wanted.name: forest.value[spot] for wanted, spot in found.items()}
            if None in counts or (
                pattern.unequal and len({values.get(it, "") for it in pattern.unequal}) == 1
            ):
                continue
            order = last_written_first(top)
            places = [(forest.depth[found[it]], -found[it]) if it in found else (999, 0) for it in order]
            absent = sum(it.optional and it not in found for it in order)
            matches.append(
                ((places[0], sum(counts), required_depth(forest, top, found), absent, places), placed)
            )
    return [placed for _, placed in sorted(matches, key=lambda match: match[0])]


def one_pass(tree, patterns):
    """The kept matches from left to right, each as (the rule's rank, the number of each name's point)."""
    forest, kept = Forest(tree), []
    for rank, pattern in enumerate(patterns):
        for placed in ranked_matches(forest, pattern):
            start, end = placed[pattern.top.children[0]], forest.end[placed[pattern.top.children[-1]]]
            if all(end <= other[0] or other[1] <= start for other in kept):
                kept.append((start, end, rank, {wanted.name: spot for wanted, spot in placed.items()}))
    return [match[2:] for match in sorted(kept, key=lambda match: match[0])]
