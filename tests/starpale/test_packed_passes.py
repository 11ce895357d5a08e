"""A pass on the packed form gives the trees that it would give on each tree alone."""

import os
import random

import pytest

from sygide.core.answers import Question
from sygide.core.flow import Flow
from sygide.core.formalism import Options
from sygide.core.passage import Passage
from sygide.core.source import Source
from sygide.starpale.exchange import structure_of
from sygide.starpale.multitrees import NO_TREE
from sygide.starpale.operators import equivalent, factorised, trees
from sygide.starpale.stage import PaleProgram
from tests.starpale.pale_support import applied, compiled, read, run, shown, system_of

SEEDS = range(int(os.environ.get("SEEDS", "300")))


def random_tree(rng, depth):
    kind = rng.random()
    if depth and kind < 0.3:
        return f"(@set {' '.join(random_tree(rng, depth - 1) for _ in range(rng.choice([2, 2, 3])))})"
    if depth and kind > 0.95:
        return f"(@track {random_tree(rng, depth - 1)} (@trace (A {random_tree(rng, depth - 1)})))"
    sons = " ".join(random_tree(rng, depth - 1) for _ in range(rng.randint(0, 3) if depth else 0))
    return f"({'@list' if depth and kind < 0.42 else rng.choice('AAB')} {sons})"


def random_schema(rng, fathers, father=None, depth=2):
    name = f"p{len(fathers)}"
    fathers[name] = father
    head, kind = name + rng.choice(["", "", ":A", ":B"]), rng.random() if father else 1
    if kind < 0.12:
        fathers[name] = (father, "list")
        return f"[{head}]"
    head = f"{{{head}}}" if kind < 0.24 else head
    count = rng.choice([0, 0, 1, 2] if father else [0, 1, 1, 2, 2]) if depth else 0
    sons = [random_schema(rng, fathers, name, depth - 1) for _ in range(count)]
    order = f" {rng.choice(['.', '.', ',', '<', '~', '#', ';', '||'])} ".join(sons)
    order = rng.choice(["{}", "{}", "{}", "^ . ({})", "({}) . $"]).format(order)
    return f"{head}({order})" if sons else head


def random_image(rng, fathers):
    kind = rng.random()
    if kind < 0.08:
        return rng.choice(["%REJECT", "%NOTHING"])
    if kind < 0.35:
        return f"%SAME / name({rng.choice(list(fathers))}) := name({rng.choice(list(fathers))}) + 'x'"
    names = [it for it in fathers if rng.random() < 0.9] + ["new"] * (rng.random() < 0.3)
    if rng.random() < 0.2:
        rng.shuffle(names)
    sons = {None: []}
    for name in names:
        old = fathers.get(name, "none")
        old, is_list = (old[0], True) if isinstance(old, tuple) else (old, False)
        sons[old if old in sons and rng.random() < 0.75 else rng.choice(list(sons))].append(name)
        if not is_list:
            sons[name] = []

    def written(father):
        each = (
            it + rng.choice(["", "", "", ":B"]) + (f"({written(it)})" if sons.get(it) else "")
            for it in sons[father]
        )
        return rng.choice([", ", " . "]).join(each)

    call = f" CALL inner({rng.choice(names)})" if names and rng.random() < 0.15 else ""
    return written(None) + call if names else "%NOTHING"


def random_system(rng):
    lines = [f"ENTRY main ({rng.choice('112')})"]
    for rank in range(rng.randint(1, 4)):
        schema = random_schema(rng, fathers := {})
        options = f"{rng.choice(['left', 'right'])}, {rng.choice(['high', 'low'])}"
        lines.append(f"RULE r{rank} ({options}): {schema} == {random_image(rng, fathers)}")
    return "\n".join([*lines, "GRAMMAR inner", "RULE i: x(a:A . b) == x(b, a:C)"])


def small_multitree(rng):
    while True:
        multitree = read(f"(A {random_tree(rng, 3)} {random_tree(rng, 2)} {random_tree(rng, 1)})")
        if 1 < multitree.count <= 24:
            return multitree


@pytest.mark.parametrize("seed", SEEDS)
def test_packed_is_the_same_as_expanded_first(seed):
    rng = random.Random(seed)
    text, multitree = random_system(rng), small_multitree(rng)
    system, found = compiled(text)
    assert not [it.render() for it in found if it.is_error]
    alone = {shown(tree) for one in trees(multitree) for tree in trees(applied(system, one))}
    assert set(map(shown, trees(applied(system, multitree)))) == alone, f"{text}\n{shown(multitree)}"


@pytest.mark.parametrize("seed", SEEDS[::5])
def test_every_step_can_be_shown_and_every_rule_explained(seed):
    rng = random.Random(seed)
    text, events = random_system(rng), []
    if seed % 2:
        text = text.replace("main (", "main (literal, ")
    stage = PaleProgram("g", None, system_of(text)).stage(Options())
    given = structure_of(small_multitree(rng), stage.definition)
    stage.run(Flow(given, Passage.whole(Source("in", "")), events.append))
    assert all(event.scene().views(None) for event in events[1:])
    for rule, count in stage.counts():
        assert ("it did apply" in stage.why_not(Question(rule)).headline) == bool(count)


@pytest.mark.parametrize("seed", range(100))
def test_factorising_keeps_the_trees(seed):
    multitree = small_multitree(random.Random(seed))
    flat = read(f"(@set {' '.join(map(shown, trees(multitree)))})")
    for given in (multitree, flat):
        factored = factorised(given, lambda _: None)
        assert set(trees(factored)) == set(trees(multitree))
        assert factored.size <= flat.size
        assert equivalent(factored, multitree, lambda _: None)


def test_a_conflict_may_exist_in_one_alternative_only():
    rules = "RULE first: s(a:A . x:X) == s(a, x:Won)\nRULE second: x:X == x:Free"
    assert run(rules, "(S (@set A B) X)") == "(S (@set (@list A Won) (@list B Free)))"


def test_rejection_removes_alternatives_and_then_the_tree():
    assert run("RULE r: s(a:A . b:B) == %REJECT", "(S (@set A C) B)") == "(S C B)"
    assert applied(system_of("RULE r: a:A == %REJECT"), read("(S (@set (X A) A))")) is NO_TREE


@pytest.mark.parametrize(
    ("rule", "piece", "count"),
    [
        ("x:A == x:C", "(@set A B)", 2**20),
        ("s:S(x:A) == s(x:C)", "(@set A B)", 2**20),
        ("s:S(x:A . y:Y) == s(x, y:Z)", "(@set A B) Y", 2**20),
        ("s:S(x:A . y:Y) == %REJECT", "(@set A B C) Y", 2**20),
        ("s:S(x:A) == s:T(x)", "(@set A B)", 2**20),
        ("s:S(v:V(n:N(p:P))) == s(v(n, p))", "(V (@set (N P) M))", 2**20),
    ],
)
def test_twenty_ambiguities_stay_packed(rule, piece, count):
    given = read(f"(S {' '.join([piece] * 20)})")
    result = applied(system_of(f"RULE r: {rule}"), given, points=2000)  # It bounds the work too.
    assert result is not given
    assert result.count == count
    assert result.size < 1000


def test_nested_ambiguities_stay_packed():
    given = read("(S (@set A B) Y " * 40 + ")" * 40)
    result = applied(system_of("RULE r: s(x:A . y:Y) == s(x, y:Z)"), given, points=2000)
    assert (result.count, result.size) == (2**40, 8 * 40)
