import pickle

from sygide.core.snapshot import FlatTree, Numbering, snapshot
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Definition, Kind, Variable

WORD, LINK = Variable("w", Kind.STRING, 0), Variable("link", Kind.REFERENCE, 1)
DEFINITION = Definition("d", (WORD, LINK))


def sample():
    structure = Structure(DEFINITION)
    shared = Label(())
    shared.values = ("shared", Label(("off the tree", shared)))
    root = Point(Label(("root", None)), structure.add_dimension())
    Point(Label(("leaf", None)), Point(shared, root))
    Point(shared, root)
    Point(shared, structure.add_dimension())
    structure.named["kept"] = Label(("named", None))
    return structure


def test_labels_are_numbered_as_they_are_met():
    flat = snapshot(sample())
    assert flat.trees == (FlatTree((-1, 0, 1, 0), (1, 2, 3, 2)), FlatTree((-1,), (2,)))
    assert flat.labels == (
        ("root", None),
        ("shared", 5),
        ("leaf", None),
        ("named", None),
        ("off the tree", 2),
    )
    assert flat.named == (("kept", 4),)
    assert (flat.content(1), flat.show(2, LINK)) == ([(WORD, "root")], "5")


def test_a_snapshot_gives_the_structure_back_even_in_another_process():
    flat = snapshot(sample())
    assert snapshot(pickle.loads(pickle.dumps(flat)).structure()) == flat


def test_live_points_and_labels_are_found_in_the_snapshot():
    structure, other = sample(), Label(("other", None))
    numbering = Numbering(structure, [other])
    assert (numbering.points[structure.root().last], numbering.labels[other]) == (3, 5)


def test_a_dimension_may_be_empty_or_a_forest():
    structure = Structure(DEFINITION)
    structure.add_dimension()
    holder = structure.add_dimension()
    Point(Point(Label(DEFINITION.null), holder).label, holder)
    assert snapshot(structure).trees == (FlatTree((), ()), FlatTree((-1, -1), (1, 1)))


def test_dimensions_repeat_in_a_circle_and_share_their_labels():
    structure = sample()
    structure = structure.with_dimensions(5)
    first, second, *others = snapshot(structure).trees
    assert others == [first, second, first]
    structure = structure.with_dimensions(1)
    assert structure.size() == 4


def test_depth_costs_no_recursion():
    structure = Structure(DEFINITION)
    point = structure.add_dimension()
    for _ in range(10_000):
        point = Point(Label(("", point.label)), point)
    structure = structure.with_dimensions(2)
    assert snapshot(structure).structure().size() == 20_000
