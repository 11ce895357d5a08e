import pytest

from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices
from sygide.workspace.samples import find_sample
from tests.support import read, write

SAMPLE = find_sample("starpale").folder
RIVALS = "RULE first: s(a:A . x:X) == s(a, x:Won)\nRULE second: x:X == x:Free\n"


def test_the_sample_covers_every_rule(call):
    assert "Coverage: 8 of 8 rules applied." in call(f"test {SAMPLE}")[1]


def test_counting_and_listing_expand_nothing(call):
    write(".", {"g.pale": "RULE r: a:A == a:C", "in.ptb": f"(S {'(@set A B) ' * 80})"})
    assert call("run . in.ptb --to count")[1] == f"{2**80}\n"
    _, out, err = call("run . in.ptb --expand --limit readings=2")
    assert out == f"(S{' C' * 80})\n(S{' C' * 79} B)\n"
    assert "stops after 2 readings" in err


def test_stages_pass_the_packed_form_on(call):
    files = {"a.pale": "RULE r: a:A == a:C", "b.pale": "RULE r: c:C == %REJECT", "in.ptb": "(S (@set A B D))"}
    write(".", files)
    assert call("run . in.ptb")[1] == "(S (@set B D))\n"
    assert call("run . in.ptb --to count")[1] == "2\n"


def test_entries(call):
    write(".", {"g.pale": "ENTRY a\nRULE r: x == x:A\nENTRY b\nRULE r: x == x:B", "in.ptb": "(x)"})
    assert call("run . in.ptb --entry b")[1] == "(B)\n"
    assert call("run . in.ptb --entry a,b")[1] == "(@set A B)\n"
    assert "the entries are a and b" in call("run . in.ptb --entry c")[2]


def test_a_treebank_keeps_its_other_columns(call):
    rows = "1\tchats\tchat\tNOUN\t_\t_\t2\t{}\t_\t_\n2\tdorment\tdormir\tVERB\t_\t_\t0\troot\t_\t_\n\n"
    rule = "VARIABLES form, upos, deprel\nRULE r: v(n) / upos(n) = 'NOUN' == %SAME / deprel(n) := 'nsubj'"
    write(".", {"g.pale": rule, "in.conllu": rows.format("dep")})
    assert call("run . in.conllu")[1] == rows.format("nsubj")


def test_no_result_is_explained(call):
    write(".", {"g.pale": "RULE none: a == %REJECT", "in.ptb": "(x)"})
    assert "every tree was rejected, the last by none" in call("run . in.ptb")[2]


def test_the_trace_tells_conjectures_conflicts_and_states(call):
    write(".", {"g.pale": RIVALS, "in.ptb": "(S (@set A B) X)"})
    trace = call("run . in.ptb --trace")[2]
    assert "local conjecture of second: 1 occurrence, at X#5" in trace
    assert "conflict on X#5: second at X#5 yields to first at S#1 in some alternatives" in trace
    assert "global conjecture: first at S#1 and second at X#5" in trace
    assert "states of A#3: free > test > waiting > ready > initialisation > free" in trace


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        ("RULE q: x:X == x:Y\nRULE r: x:X == x:Z", "gives way to q"),
        ("RULE r: s:S(x:X) / name(s) = name(x) == s", "name(s) is 'S' and name(x) is 'X'"),
        ("RULE r: s:S(a:A, b:B) == s", "not all in the same alternative"),
        ("RULE r: s:S(x:X . a:A) == s", "has no son for a (named A) right after x"),
        ("RULE r: s:T == s", "no node is named T"),
        ("ENTRY e\n--> g IF t:T\n--> %STOP\nGRAMMAR g\nRULE r: s == s", "e --> g refused"),
    ],
)
def test_why(call, rules, reason):
    write(".", {"g.pale": rules, "in.ptb": "(S (@set A B) X)"})
    assert reason in call("why . in.ptb --rule r")[1]


def test_every_step_has_a_scene_with_the_slices(tmp_path):
    write(tmp_path, {"g.pale": RIVALS})
    pipeline, events = Builder(tmp_path).build().pipeline(Choices()), []
    pipeline.run(read(pipeline, "(S (@set A (@track B (@trace C))) X)"), events.append)
    views = [event.scene().views(None) for event in events[1:]]
    assert {view.title for each in views for view in each} == {"Slices", "Pass"}
    assert ["".join(cell.text for cell in line.cells) for line in views[0][0].lines] == [
        "2 trees in 7 nodes",
        "Slice 1",
        "(S @set#2 X)",
        "Slice 2",
        "@set#2: 2 trees in 5 nodes",
        " | A",
        " | @track#4",
        "Slice 3",
        "@track#4",
        " · B",
        " » C",
    ]
