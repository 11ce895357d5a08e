from pathlib import Path

from sygide.cli.main import main
from sygide.debug.inputs import Typed
from sygide.debug.profile import ProfileInput, profiling, ranked
from sygide.debug.session import Session
from tests.support import VARIABLES, build, read, rules, write

GRAMMAR = rules("rare: X / X: n>5 => X.\nshout: X / X: w='a' => X / X:X(w='A').")


def test_a_profile_counts_tries_and_hits_and_leaves_nothing_behind():
    built, costs = build(GRAMMAR), {}
    compiled = built.application.networks.values()[0].grammars[0].rules
    bodies = [rule.body for rule in compiled]
    with profiling(built.application, costs):
        pipeline = built.pipeline()
        pipeline.run(read(pipeline, "(s a b a)"))
    assert [(rule.name, it.tries, it.hits) for rule, it in ranked(costs, "hits")] == [
        ("shout", 2, 2),
        ("rare", 4, 0),
    ]
    assert all(rule.body is body for rule, body in zip(compiled, bodies, strict=True))


def test_hits_are_the_counts_of_a_run_in_every_language():
    session = Session(Path(__file__).parent / "fixtures/glosses")
    first = session.build().inputs[0]
    text = Typed((session.built.project.root / first).read_text().splitlines()[0])
    costs, fault = ProfileInput(text).answer(session)
    hits = {rule: cost.hits for rule, cost in costs.items() if cost.hits}
    assert not fault
    assert hits == {rule: count for rule, count in session.run(text).counts if count}
    assert {Path(rule.span.path).suffix for rule in hits} == {".opale", ".telesi", ".agate"}


def test_run_prints_a_profile_beside_its_output(tmp_path, monkeypatch, capsys):
    write(tmp_path, {"v.var": VARIABLES, "g.telesi": GRAMMAR, "in.ptb": "(s a b a)"})
    monkeypatch.chdir(tmp_path)
    assert main(["run", ".", "in.ptb", "--profile"]) == 0
    output, told = capsys.readouterr()
    assert output == "(s A b A)\n"
    assert sorted(line.split()[1:] for line in told.splitlines()[1:]) == [
        ["2", "2", "shout", "in", "main", "(g.telesi:4)"],
        ["4", "0", "rare", "in", "main", "(g.telesi:3)"],
    ]
