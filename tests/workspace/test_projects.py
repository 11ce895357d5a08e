from pathlib import Path

import pytest

from sygide.core.limits import Limits
from sygide.sygmart.telesi.compiler import statements
from sygide.workspace.build import Builder
from sygide.workspace.project import open_project
from tests.support import VARIABLES, build, network, problems, rules, run, write

ENTRIES = network("&ENTREE: first(U). --> %STOP. &ENTREE: other(U). r: X => X / X:X(n=7). --> %STOP.")


def test_a_version_1_manifest_opens_whole():
    manifest = Path(__file__).with_name("fixtures").joinpath("manifest-1.toml").read_text()
    files = {"sygide.toml": manifest, "g.gra": ENTRIES, "old/g.telesi": "junk", "a.ptb": "", "second.ptb": ""}
    built = build(files=files)
    assert built.diagnostics == ()
    assert built.project.inputs == ("second.ptb", "a.ptb")
    assert built.pipeline().stages[0].limits == Limits(500, 600, 700, 8)
    assert run(None, "(1)", files=files) == "(7) (7)"
    assert run(None, "(1)", files=files, entry="first", dimensions=1) == "(1)"


@pytest.mark.parametrize(
    ("manifest", "problem"),
    [
        ("\ninptu = 'a'", "2:1: error: unknown setting 'inptu'; did you mean 'input'?"),
        ("var = w", "1:7: error: this is not valid TOML"),
        ("var = 3", "1:1: error: 'var' must be a text between quotes"),
        ("version = 1\nvar = 'ww'", "2:1: error: unknown variable 'ww'; did you mean 'w'?"),
        ("entry = 'mian'", "1:1: error: unknown entry 'mian'; did you mean 'main'?"),
        ("dimensions = 17", "1:1: error: 'dimensions' must be from 1 to 16"),
        ("version = 99\nnovelty = 1", "1:1: error: this project needs a newer sygide"),
        ("[limits]\npasses = 0", "2:1: error: 'passes' must be at least 1"),
        ("[files]\n'*.x' = 'telsi'", "2:2: error: 'telsi' is not one of"),
        ("input = '../elsewhere.ptb'", "1:1: warning: the project has no file"),
    ],
)
def test_manifest_mistakes(manifest, problem):
    (found,) = problems(rules(""), files={"sygide.toml": manifest})
    assert found.startswith(f"sygide.toml:{problem}")


def test_grammars_run_in_name_order_and_labels_keep_the_shared_block():
    variables = VARIABLES + " DEFINIT e. DECLARE c. ARITH: k. FIN c. DECLARE b REFER d. FIN e."
    second = rules("r: X => X / X:X(w=w(X)||'2'||%ENTCH(k(X))).").replace("(d,g)", "(e,h)")
    assert run(rules("r: X => X / X:X(w=w(X)||'1')."), "(p)", variables, {"h.telesi": second}) == "(p120)"


def test_a_link_that_leaves_the_project_is_not_read(tmp_path):
    write(tmp_path, {"secret.var": "x", "project/v.var": VARIABLES})
    (tmp_path / "project/out.var").symlink_to(tmp_path / "secret.var")
    (tmp_path / "project/up").symlink_to(tmp_path)
    project = open_project(tmp_path / "project")
    assert project.files == ("v.var",)
    assert "leaves the project" in project.diagnostics[0].message


def test_a_save_compiles_only_the_rule_that_changed_and_moves_the_others(tmp_path, monkeypatch):
    compiled, compile_rule = [], statements.rule_body

    def spy(rule, context):
        compiled.append(rule.name.text)
        return compile_rule(rule, context)

    monkeypatch.setattr(statements, "rule_body", spy)
    write(tmp_path, {"v.var": VARIABLES, "g.telesi": rules("a: X => X.\nb: X / X: v=1 => X.")})
    builder = Builder(tmp_path)
    assert builder.build().diagnostics[0].span.line == 4
    again = builder.build({"g.telesi": rules("a: Y => Y.\n\n\nb: X / X: v=1 => X.")})
    assert again.diagnostics[0].span.line == 6
    assert compiled == ["a", "b", "a"]
