import os
from random import Random

import pytest

from sygide.core.diagnostics import SygideError
from sygide.core.events import RuleMatched, StageStarted
from sygide.core.journal import Journal
from sygide.core.snapshot import snapshot
from sygide.sygmart.telesi.compiler.gaps import Gaps
from sygide.sygmart.telesi.runtime import index, rule_set
from sygide.sygmart.telesi.runtime.application import Application
from sygide.workspace.pipeline import Choices
from tests.support import build, network, read, rules, run
from tests.sygmart.telesi import naive
from tests.sygmart.telesi.generators import bracketed, random_pattern, random_shape, random_tree

# Set SEEDS to search for longer.
SEEDS = range(int(os.environ.get("SEEDS", 200)))


@pytest.fixture(params=["sweep", "agenda", "rule by rule"])
def either_selection(request, monkeypatch):
    monkeypatch.setattr(index, "_FEW", 0)
    monkeypatch.setattr(rule_set, "_MANY", 0)
    if request.param != "sweep":
        monkeypatch.setattr(Application, "_sweep", lambda *_: None)
    if request.param == "rule by rule":
        monkeypatch.setattr(Application, "_agenda", lambda *_: None)


def kept_matches(pipeline, tree):
    numbers, kept = {}, []

    def listen(event):
        if isinstance(event, StageStarted):
            numbers.update((point, number) for number, point in enumerate(event.structure.points(), 1))
        elif isinstance(event, RuleMatched):
            kept.append((int(event.name[1:]), {name: numbers[point] for _, name, point in event.points}))

    pipeline.run(read(pipeline, bracketed(tree)), listen)
    return kept


def test_a_pass_keeps_the_matches_that_a_naive_search_keeps(either_selection):
    matches = 0
    for seed in SEEDS:
        random = Random(seed)
        patterns = [random_pattern(random) for _ in range(random.choice([1, 1, 2, 3]))]
        text = "\n".join(f'r{rank}: {pattern.text()} => ".' for rank, pattern in enumerate(patterns))
        pipeline = build(rules(text)).pipeline()
        for _ in range(4):
            tree = random_tree(random, random.randint(3, 11))
            expected = naive.one_pass(tree, patterns)
            assert kept_matches(pipeline, tree) == expected, (seed, text, bracketed(tree))
            matches += len(expected)
    assert matches > 2 * len(SEEDS)


def assert_sound(structure):
    for parent in (*structure.holders, *structure.points()):
        children = list(parent.children())
        assert [child.parent for child in children] == [parent] * len(children)
        assert [None, *children] == [*(child.previous for child in children), parent.last]


def test_automatic_lists_lose_and_repeat_nothing():
    rewritten = 0
    for seed in SEEDS:
        random = Random(seed)
        pattern = random_pattern(random, list_conditions=0)
        names = [point.name for point in pattern.top.everyone()] + ["N", "M"][: random.randint(0, 2)]
        random.shuffle(names)
        text = f"r: {pattern.text()} => {random_shape(random, names)}."
        pipeline = build(rules(text)).pipeline()
        for _ in range(4):
            structure = read(pipeline, bracketed(random_tree(random, random.randint(4, 16))))
            before, shape = [point.label for point in structure.points()], snapshot(structure)
            pipeline.run(structure)
            assert_sound(structure)
            after = [point.label for point in structure.points() if point.label.values[0]]
            assert sorted(map(id, after)) == sorted(map(id, before)), (seed, text)
            rewritten += snapshot(structure) != shape
    assert rewritten > len(SEEDS) // 2


def test_a_copy_of_the_whole_schema_is_the_same_tree():
    for seed in SEEDS:
        random = Random(seed)
        pattern = random_pattern(random, list_conditions=0)
        tree = bracketed(random_tree(random, random.randint(4, 14)))
        wrap = f"&ENTREE: wrap(U). r: {pattern.text()} => W($@) / W:(w='w'). --> unwrap."
        unwrap = "&GRAM: unwrap(I). s: W / W: w='w' => *W*. --> %STOP."
        assert run(network(wrap + unwrap), tree) == run(rules(""), tree), (seed, wrap)


def random_rule(random, name):
    pattern = random_pattern(random, most=3, deep=0.08)
    known = [point.name for point in pattern.top.everyone()]
    names = random.sample([*known, "N"], random.randint(1, len(known) + 1))
    items = [random_shape(random, names)]
    if random.random() < 0.15:
        items.append(random.choice(["$", "$~", "*!", "*"]) + random.choice(known))
        items[-1] += "*" * items[-1].startswith("*")
    entries = [
        f"{name}:{random.choice(known)}" + random.choice(["", "(w='a')", "(w='b')", "(w='c')"])
        for name in names
        if random.random() < 0.6
    ]
    return f"{name}: {pattern.text()} => {','.join(items)} / {'; '.join(entries)}."


def random_runs(seed):
    random = Random(seed)
    text = "\n".join(random_rule(random, f"r{rank}") for rank in range(random.randint(1, 3)))
    trees = [bracketed(["top", random_tree(random, random.randint(3, 14))]) for _ in range(3)]
    return build(rules(text, "U(4)")).pipeline(), trees, text


def outcome(pipeline, tree):
    structure = read(pipeline, tree)
    try:
        pipeline.run(structure)
    except SygideError as error:
        assert "must be one tree" in str(error)
    assert_sound(structure)
    return snapshot(structure)


def test_looking_again_only_where_the_tree_changed_misses_nothing(monkeypatch):
    for seed in SEEDS:
        pipeline, trees, text = random_runs(seed)
        quick = [outcome(pipeline, tree) for tree in trees]
        with monkeypatch.context() as patch:
            patch.setattr(index, "_FEW", 0)
            for way in ("_sweep", "_agenda"):
                patch.setattr(Application, way, lambda *_: None)
                pipeline = random_runs(seed)[0]
                assert quick == [outcome(pipeline, tree) for tree in trees], (way, seed, text, trees)


CONTAINED = [
    "X(Y) / X: w='{}'; Y: w='{}' => X(Y) / Y:Y(w='{}')",
    "X(*,Y,*) / Y: w='{}' => X / X:X(w='{}')",
    "X(Y) / Y: w='{}' => X",
    "X(Y) / X: w='{}'; Y: w='{}' => Z(*X<,Y>*,*Y*,*X<Y,>*) / Z:X",
    "X(Y(Z)) / Z: w='{}' => X(Z,Y) / Z:Z(w='{}')",
    "X(Y,Z) / Y: w='{}'; Z: w='{}' => X(N(Z,Y)) / N:(w='{}'); Y:Y(w='c')",
    "X(Y) / / w(X)=w(Y) => Y",
    "X(Y) / X: w='{}'; Y: w='{}' => Y(X) / X:!Y",
    "X(Y) / X: w='{}' => X(Y,Z) / X:X(w='c'); Z:Y",  # It shares a label, and so is not.
]


def test_the_express_does_what_the_engine_does():
    taken = 0
    for seed in SEEDS:
        random, grammars = Random(seed), []
        for rank, opening in enumerate(["&ENTREE", "&GRAM"]):
            chosen = [
                random.choice(CONTAINED).format(*random.choices("abc", k=3))
                for _ in range(random.randint(1, 3))
            ]
            body = "".join(f"r{rank}{number}: {rule}.\n" for number, rule in enumerate(chosen))
            grammars.append(
                f"{opening}: g{rank}({random.choice('IIU')}).\n{body}--> {['g1', '%STOP'][rank]}."
            )
        built, text = build(network("\n".join(grammars))), bracketed(["top", random_tree(random, 25)])
        quick, slow = built.pipeline(), built.pipeline(Choices(limits={"passes": 200, "points": 500}))
        taken += quick.stages[0]._express is not None
        try:
            expected = outcome_of(slow, text)
        except SygideError:
            continue  # It never ends.
        assert outcome_of(quick, text) == expected, (seed, grammars, text)
    assert taken > len(SEEDS) // 2


def outcome_of(pipeline, tree):
    structure = pipeline.run(read(pipeline, tree)).structure
    assert_sound(structure)
    return snapshot(structure), pipeline.counts()


def test_gaps_placed_by_the_compiler_are_those_of_a_cut(monkeypatch):
    for seed in SEEDS:
        pipeline, trees, text = random_runs(seed)
        with monkeypatch.context() as patch:
            patch.setattr(Gaps, "cut", lambda *_: False)
            slow = random_runs(seed)[0]
        assert [outcome(pipeline, it) for it in trees] == [outcome(slow, it) for it in trees], (seed, text)


def test_the_journal_restores_every_moment():
    for seed in SEEDS[:100]:
        pipeline, trees, text = random_runs(seed)
        journal, moments, live = Journal(permanent=True), [], []

        def listen(event, journal=journal, moments=moments, live=live):
            if isinstance(event, StageStarted):
                live.append(event.structure)
            moments.append((journal.mark(), snapshot(live[0])))

        try:
            pipeline.run(read(pipeline, trees[0]), listen, journal)
        except SygideError as error:
            assert "must be one tree" in str(error)
        Random(seed).shuffle(moments)
        for mark, expected in moments:
            journal.seek(mark)
            assert_sound(live[0])
            assert snapshot(live[0]) == expected, (seed, text)
