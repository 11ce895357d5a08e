"""Random trees, schemas and results, for the property tests."""

from dataclasses import dataclass, field
from itertools import count


def random_tree(random, size, names="ab"):
    nodes = [[random.choice(names)]]
    for _ in range(size - 1):
        child = [random.choice(names)]
        random.choice(nodes[: random.choice([1, 3, size])]).append(child)
        nodes.append(child)
    return nodes[0]


def bracketed(tree):
    return f"({tree[0]} {' '.join(map(bracketed, tree[1:]))})"


@dataclass(eq=False)
class Wanted:
    """A point of a schema. `separator` comes before it."""

    name: str
    separator: str = ","
    optional: bool = False
    starred: bool = False
    deep: bool = False
    opening_star: bool = False
    value: str = ""
    right_value: str = ""  # of the `$` condition
    under_value: str = ""  # of the `@` condition
    children: list = field(default_factory=list)

    def everyone(self):
        return [point for child in self.children for point in (child, *child.everyone())]

    def text(self):
        inside = self.children_text()
        return "%" * self.optional + self.name + (f"{'?' * self.deep}({inside})" if inside else "")

    def children_text(self):
        text = "*" * self.opening_star
        for child in self.children:
            separator = child.separator if child is not self.children[0] else ","
            text += separator * bool(text) + child.text() + ",*" * child.starred
        return text


@dataclass
class Pattern:
    top: Wanted  # stands for the parent of the roots
    anchored: bool = False
    unequal: tuple = ()  # two names whose values must differ

    def text(self):
        shape = self.top.children_text()
        own = [
            f"{point.name}{mark}: w='{value}'"
            for point in self.top.everyone()
            for mark, value in (("", point.value), ("$", point.right_value), ("@", point.under_value))
            if value
        ]
        between = f" / w({self.unequal[0]}) != w({self.unequal[1]})" if self.unequal else ""
        return f"{f'*({shape})' if self.anchored else shape} / {'; '.join(own)}{between}"


def random_pattern(random, most=5, deep=0.25, list_conditions=0.1):
    def chance(probability):
        return random.random() < probability

    def value(probability):
        return random.choice("ab") if chance(probability) else ""

    names = map(str, count())
    top = Wanted("@", opening_star=chance(0.05))
    points = []
    for _ in range(random.randint(1, most)):
        parent = random.choice(points[:2] + points) if points and chance(0.85) else top
        point = Wanted(next(names), "," if parent is top else random.choice(",,--;"), chance(0.25))
        point.starred = chance(0.07 if parent is top else 0.2)
        point.deep, point.opening_star, point.value = chance(deep), chance(0.12), value(0.4)
        if not parent.deep:
            point.right_value = value(list_conditions)
        if not point.deep:
            point.under_value = value(list_conditions)
        parent.children.append(point)
        points.append(point)
    top.children[0].optional = top.children[-1].optional = False
    unequal = (
        tuple(point.name for point in random.sample(points, 2)) if len(points) > 1 and chance(0.3) else ()
    )
    return Pattern(top, chance(0.1), unequal)


def random_shape(random, names):
    """A tree with each of the names once, as a result writes it."""
    children = {name: [] for name in names}
    for rank, name in enumerate(names[1:], 1):
        children[random.choice(names[:rank])].append(name)

    def text(name):
        return name + (f"({','.join(map(text, children[name]))})" if children[name] else "")

    return text(names[0])
