import doctest
import inspect
import pickle
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import sygide
from tests.support import VARIABLES, rules, write

ROOT = Path(__file__).parent.parent
PAGE = (ROOT / "docs/api.md").read_text(encoding="utf-8")
PUBLIC = {
    "Error": "column line message path",
    "Point": "children name parent points values",
    "Project": "run warnings",
    "Reading": "features text trees write",
    "Result": "count input readings text trees warnings write",
}
SUMS = "S -> S:A plus S:B, S.left = A.n, S.n = sum;\nS -> one, S.n = one;\n"


def project(folder, grammar="r: X / X: w='a' => X / X:X(w='b').", variables=VARIABLES):
    write(folder, {"v.var": variables, "g.telesi": rules(grammar)})
    return sygide.Project(folder)


def drawn(thing):
    return [it.text for it in ElementTree.fromstring(thing._repr_svg_()).findall(".//{*}text")]


def test_the_public_names_are_these_and_are_documented():
    assert sygide.__all__ == list(PUBLIC) == [it for it in dir(sygide) if not it.startswith("_")]
    for name, members in PUBLIC.items():
        kind = getattr(sygide, name)
        own = {it for it in (*vars(kind), *inspect.get_annotations(kind)) if not it.startswith("_")}
        assert own == set(members.split())
        section = PAGE.split(f"## {name}\n")[1].split("\n## ")[0]
        assert [it for it in own if not re.search(rf"`{it}[`(]", section)] == []
    assert list(inspect.signature(sygide.Project.run).parameters)[1:] == [
        "source",
        "format",
        "variable",
        "entry",
        "start",
    ]
    assert not hasattr(sygide, "Builder")


def test_importing_the_package_imports_nothing_else():
    code = "import sys; before = set(sys.modules); import sygide; print(*set(sys.modules) - before)"
    assert subprocess.check_output([sys.executable, "-S", "-c", code], cwd=ROOT, text=True) == "sygide\n"


def test_the_examples_of_the_page(call):
    assert call("new starter")[0] == call("new french --from unification")[0] == 0
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", PAGE, re.DOTALL))
    outcome = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(examples, {}, "api.md", None, 0)
    )
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize(
    "file", ["ceta/examples.txt", "french_english/examples.txt", "starpale/sentences.ptb", "treebank/phrases.conllu", "unification/examples.txt"]
)  # fmt: skip
def test_results_are_those_of_the_command(file, call):
    path = ROOT / "sample_projects" / file
    write(".", {path.name: path.read_text(encoding="utf-8")})
    call(f"new sample --from {path.parent.name}")
    results = sygide.Project("sample").run(Path(path.name))
    assert " ".join(it.text for it in results).split() == call(f"run sample {path.name}")[1].split()
    assert [str(it.count) for it in results] == call(f"run sample {path.name} --to count")[1].split()
    assert "".join(it.write("json") for it in results) == call(f"run sample {path.name} --to json")[1]
    labels = [point.values for it in results for root in it.trees for point in root.points()]
    labels += (reading.features for it in results for reading in it.readings)
    atoms = [
        it
        for label in labels
        for name, value in label.items()
        for it in (name, *(value if isinstance(value, frozenset) else [value]))
    ]
    assert {type(it).__module__ for it in atoms} == {"builtins"}
    assert all(drawn(it) and drawn(it.trees[0]) for it in results if it.count)


def test_values_are_plain_and_shared_labels_are_one_object(tmp_path):
    variables = "DEFINIT d. DECLARE b. CHAINE: w. ARITH: n. FLOTTANT: f. REF: link. EXC: e(x,y). NEX: s(p,q). FIN b. FIN d."
    grammar = "r: P(X) / X: w='a' => P(X,Y) / P:P(n=2; f=0.1; e=y; s=p|q; link=X); Y:X."
    (result,) = project(tmp_path, grammar, variables).run("(top a)")
    (root,) = result.trees
    first, second = root.children
    assert first.values == {"w": "a", "n": 0, "f": 0.0, "link": None, "e": "", "s": frozenset()}
    assert root.values == {"w": "top", "n": 2, "f": 0.1, "link": first.values, "e": "y", "s": {"p", "q"}}
    assert root.values["link"] is first.values is second.values
    assert (root.parent, second.parent) == (None, root)


def test_each_reading_has_its_own_trees_and_features(tmp_path):
    write(tmp_path, {"g.ratp": SUMS})
    two, none = sygide.Project(tmp_path).run("one plus one plus one\none plus")
    assert sorted(it.features["left"] for it in two.readings) == ["one", "sum"]
    assert sorted(len(it.trees[0].children[0].children) for it in two.readings) == [1, 3]
    assert (none.count, none.trees, none.text, none._repr_svg_()) == (0, (), "", None)
    assert "warning" in none.warnings[0]


def test_readings_beyond_the_limit_are_counted(tmp_path):
    write(tmp_path, {"g.ratp": SUMS, "sygide.toml": "version = 1\n[limits]\nreadings = 3\n"})
    (result,) = sygide.Project(tmp_path).run(" plus ".join(["one"] * 5))
    assert (len(result.readings), result.count) == (3, 14)


def test_a_point_draws_its_subtree_and_names_stay_text(tmp_path):
    (result,) = project(tmp_path).run("(S (</svg> a é𝔞) c)")
    assert drawn(result) == drawn(result.readings[0]) == ["S", "</svg>", "b", "é𝔞", "c"]
    assert drawn(result.trees[0].children[0]) == ["</svg>", "b", "é𝔞"]


def test_a_deep_tree_passes_from_one_run_to_the_next(tmp_path):
    opened = project(tmp_path)
    (first,) = opened.run("(x " * 5000 + "a" + ")" * 5000)
    (second,) = opened.run(first.write("json"))
    assert [it.name for it in second.trees[0].points()] == ["x"] * 5000 + ["b"]


def test_an_error_in_a_grammar_has_its_place(tmp_path):
    with pytest.raises(sygide.Error) as caught:
        project(tmp_path, "r: X / X: colour='a' => X.")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.path, error.line, error.column) == (str(tmp_path / "g.telesi"), 3, 11)
    assert "colour" in error.message and "\n" not in error.message and "^^^" in str(error)


@pytest.mark.parametrize(
    ("mistake", "told"),
    [
        (lambda it: sygide.Project("no such folder"), "is not a folder"),
        (lambda it: it.run(Path("no such file")), "cannot read"),
        (lambda it: it.run("plain words"), "is not a tree"),
        (lambda it: it.run("(a)", format="xml"), "unknown format"),
        (lambda it: it.run("(a)", format="svg"), "not read"),
        (lambda it: it.run("(a)", variable="z"), "unknown variable"),
        (lambda it: it.run("(a)", entry="z"), "'z'"),
        (lambda it: it.run("(a)")[0].write("xml"), "unknown format"),
        (lambda it: it.run("(a)")[0].write("paths"), "unification"),
    ],
)
def test_every_fault_is_the_one_exception(tmp_path, mistake, told):
    with pytest.raises(sygide.Error, match=told):
        mistake(project(tmp_path))


def test_the_callers_heap_is_not_frozen(tmp_path):
    project(tmp_path)
    code = (
        f"import gc, sygide; sygide.Project({str(tmp_path)!r}); print(gc.get_freeze_count(), gc.isenabled())"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "0 True\n"
