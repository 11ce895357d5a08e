from hypothesis import given, settings
from hypothesis import strategies as st

from sygide.core.journal import Journal
from sygide.core.structure import Label, Point


def write(journal, label, value):
    journal.keep(label)
    label.values = (value,)


def test_a_rollback_restores_labels_and_points_and_forgets():
    journal, label = Journal(), Label((0,))
    root = Point(label)
    write(journal, label, 1)
    mark = journal.mark()
    write(journal, label, 2)
    write(journal, label, 3)
    journal.keep(root)
    Point(label, root)
    journal.rollback(mark)
    assert (label.values, root.first, root.last, journal.mark()) == ((1,), None, None, mark)


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.booleans(), st.integers(0, 20))), st.lists(st.integers(0, 99)))
def test_a_permanent_journal_seeks_to_any_moment_even_one_rolled_back(steps, visits):
    journal, labels = Journal(permanent=True), [Label((-1,)) for _ in range(3)]

    def now():
        return [label.values for label in labels]

    moments = [(0, now())]
    for step, (undo, choice) in enumerate(steps):
        if undo:
            mark, then = moments[choice % len(moments)]
            journal.rollback(mark)
            assert now() == then
        else:
            write(journal, labels[choice % 3], step)
        moments.append((journal.mark(), now()))
    for visit in visits:
        mark, then = moments[visit % len(moments)]
        journal.seek(mark)
        assert now() == then
