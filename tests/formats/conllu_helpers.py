import re

from sygide.core.structure import Label, Point
from tests.formats.helpers import assign, read_all, write_all


def table(text):
    """CoNLL-U from lines whose columns are separated by spaces."""
    lines = (line.strip() for line in text.strip().splitlines())
    return (
        "".join((line if line.startswith("#") else "\t".join(line.split())) + "\n" for line in lines) + "\n"
    )


CAT = table("""
    # sent_id = cat
    # text = Le chat du port dort, repu.
    1 Le le DET _ Gender=Masc|Definite=Def 2 det _ _
    2 chat chat NOUN N Gender=Masc|Number=Sing 6 nsubj _ Gloss=cat
    3-4 du _ _ _ _ _ _ _ _
    3 de de ADP _ _ 5 case _ _
    4 le le DET _ _ 5 det _ _
    5 port port NOUN _ Number=Sing|Number[psor]=Plur 2 nmod:poss _ _
    6 dort dormir VERB _ Person=3 0 root _ SpaceAfter=No
    7 , , PUNCT _ _ 8 punct _ _
    8 repu repu ADJ _ Gender=Fem,Masc 6 advcl _ SpaceAfter=No
    9 . . PUNCT _ _ 6 punct _ _
""")

GAPPED = table("""
    # text = Ada rows and Bo too
    1 Ada Ada PROPN _ _ 2 nsubj 2:nsubj _
    2 rows row VERB _ _ 0 root 0:root _
    3 and and CCONJ _ _ 4 cc 4.1:cc _
    4 Bo Bo PROPN _ _ 2 conj 4.1:nsubj _
    4.1 rows row VERB _ _ _ _ 2:conj:and CopyOf=2
    5 too too ADV _ _ 4 orphan 4.1:advmod _
""")


def unlink(point):
    parent = point.parent
    if point.previous:
        point.previous.next = point.next
    else:
        parent.first = point.next
    if point.next:
        point.next.previous = point.previous
    else:
        parent.last = point.previous
    point.parent = point.previous = point.next = None


def move(point, parent, rank=None):
    """Make the point the parent's child of that rank; its last by default."""
    if point.parent:
        unlink(point)
    children = list(parent.children())
    children.insert(len(children) if rank is None else rank, point)
    parent.first, parent.last, point.parent = children[0], children[-1], parent
    for previous, child, following in zip([None, *children], children, [*children[1:], None], strict=False):
        child.previous, child.next = previous, following


def excise(point):
    rank = list(point.parent.children()).index(point)
    for child in reversed(list(point.children())):
        move(child, point.parent, rank)
    unlink(point)


class Edit:
    """A sentence being edited. Words are named by their ids in the input, and the root by 0."""

    def __init__(self, text, definition=None):
        [self.structure] = read_all("conllu", text, definition)
        self.line = self.structure.root(1).subtree()
        by_label = {point.label: point for point in self.structure.root(0).subtree()}
        self.tree = [by_label[point.label] for point in self.line]

    def set(self, word, **texts):
        assign(self.structure, self.line[word].label, **texts)

    def fresh(self, **texts):
        return assign(self.structure, Label(self.structure.definition.null), **texts)

    def delete(self, *words):
        for word in words:
            excise(self.tree[word])
            excise(self.line[word])

    def add(self, label, under=None, rank=None, at=None):
        if under is not None:
            move(Point(label), self.tree[under], rank)
        if at is not None:
            move(Point(label), self.line[0], at)

    @property
    def text(self):
        text = write_all("conllu", self.structure)
        assert_valid(text)
        return text

    @property
    def said(self):
        return re.search("# text = (.*)", self.text)[1]

    def cells(self, *columns):
        """The chosen columns of each line: joined by `/`, the lines by spaces."""
        return " ".join("/".join(row[column] for column in columns) for row in rows_of(self.text))


def rows_of(text):
    return [line.split("\t") for line in text.splitlines() if line and line[0] != "#"]


def assert_valid(text):
    if not text:
        return
    assert text.endswith(("\n\n", "\r\n\r\n"))
    read_all("conllu", text)  # which checks the ids, the ranges and the absence of cycles
    rows = rows_of(text)
    assert all(len(row) == 10 and all(row) for row in rows)
    words = [row for row in rows if row[0].isdigit()]
    assert [row[6] for row in words].count("0") == 1
    assert all((row[6] == "0") == (row[7] == "root") and "_" not in (row[6], row[7]) for row in words)

    nodes = [row for row in rows if "-" not in row[0]]
    ids = [tuple(map(int, f"{row[0]}.0".split(".")[:2])) for row in nodes]
    assert ids == sorted(set(ids))
    assert all(minor == 0 or (major, minor - 1) in [(0, 0), *ids] for major, minor in ids)
    if any(row[8] != "_" for row in nodes):
        graph = {row[0]: [edge.split(":", 1) for edge in row[8].split("|")] for row in nodes}
        reached = {"0"}
        for _ in graph:
            reached |= {node for node, edges in graph.items() if any(head in reached for head, _ in edges)}
        assert reached == {"0", *graph}
        for node, edges in graph.items():
            assert all(head in reached - {node} and (head == "0") == (name == "root") for head, name in edges)
            assert [float(head) for head, _ in edges] == sorted(float(head) for head, _ in edges)

    said, covered = "", 0
    for row in rows:
        if "." not in row[0] and int(row[0].split("-")[-1]) > covered:
            covered = int(row[0].split("-")[-1])
            said += row[1] + ("" if "SpaceAfter=No" in row[9] else " ")
    assert all(
        line == f"# text = {said.strip()}" for line in text.splitlines() if line.startswith("# text =")
    )
