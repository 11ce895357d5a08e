import json
import os
import re
import signal
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from sygide.lsp.positions import Ruler
from sygide.lsp.roots import root_of
from sygide.workspace.manifest import KINDS
from tests.lsp.editor import COMMAND, editing
from tests.support import rules, write

ROOT = Path(__file__).parent.parent.parent
VARIABLES = (
    "DEFINIT d. DECLARE b.\r\n/* 𝔞é */ CHAINE: forme. EXC: catégorie(nom, verbe).\r\nFIN b. FIN d.\r\n"
)
RULE = "/* \f\u2028 */\n/* 😀 */ règle: P(X) / X: (forme='𝔞é') & (catégorie=nom) => P(X) / X:X(forme='😀'; catégorie=verbe)."
GRAMMAR = rules(RULE).replace("\n", "\r\n")
INITIALIZE = b'{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}'
HELLO = b"Content-Length: %d\r\n\r\n%s" % (len(INITIALIZE), INITIALIZE)


@pytest.fixture
def files(tmp_path):
    folder = tmp_path / "mon été #1 100%"
    write(folder, {"mes étiquettes.var": VARIABLES, "g.telesi": GRAMMAR})
    return folder / "g.telesi", folder / "mes étiquettes.var"


@pytest.mark.parametrize("encoding", [None, "utf-8"])
async def test_every_feature_after_accented_and_astral_characters(files, encoding):
    grammar, variables = files
    async with editing(encoding=encoding) as editor:
        editor.open(grammar)
        assert await editor.problems(grammar) == []
        declaration, use = (variables.name, 2, "catégorie"), (grammar.name, 4, "catégorie")
        assert await editor.definitions(grammar, "(‸catégorie=nom") == [declaration]
        assert await editor.references(grammar, "catégorie‸=verbe") == [use, use, declaration]
        assert await editor.references(grammar, "catégorie‸=verbe", declaration=False) == [use, use]
        assert "value verbe" in await editor.hover(grammar, "=‸verbe")
        offered = await editor.complete(grammar, "=ve‸rbe")
        assert list(offered)[:2] == ["nom", "verbe"]
        assert editor.covered(grammar, offered["nom"].text_edit.range) == "ve"
        prepared = await editor.text_document_prepare_rename_async(
            types.PrepareRenameParams(**editor.at(grammar, "ie‸=verbe"))
        )
        assert editor.covered(grammar, prepared) == "catégorie"
        assert await editor.rename(grammar, "cat‸égorie=verbe", "espèce") == {
            grammar: GRAMMAR.replace("catégorie", "espèce"),
            variables: VARIABLES.replace("catégorie", "espèce"),
        }
        (main,) = await editor.outline(grammar)
        assert [editor.covered(grammar, it.selection_range) for it in (main, *main.children)] == [
            "main",
            "règle",
        ]
        assert {
            ("/* 😀 */", "comment"),
            ("'𝔞é'", "string"),
            ("'😀'", "string"),
            ("=>", "keyword"),
            ("main", "function"),
        } <= set(await editor.colours(grammar))
        editor.change(grammar, "=verbe", "=vérbe")
        (problem,) = await editor.problems(grammar)
        assert (editor.covered(grammar, problem.range), problem.severity) == (
            "vérbe",
            types.DiagnosticSeverity.Error,
        )


async def test_problems_follow_unsaved_edits_and_the_disk_in_every_file(files):
    grammar, variables = files
    async with editing() as editor:
        editor.open(variables)
        editor.change(variables, "verbe", "adverbe")
        (problem,) = await editor.problems(grammar, bool)
        assert editor.covered(grammar, problem.range) == "verbe"
        editor.change(variables, "adverbe", "verbe")
        await editor.problems(grammar, lambda found: not found)

        write(grammar.parent, {grammar.name: GRAMMAR.replace("=nom", "=pronom")})
        assert "pronom" in (await editor.problems(grammar, bool))[0].message
        editor.close(variables)
        await editor.problems(grammar, lambda found: not found)

        new = grammar.with_name("never saved.telesi")
        editor.open(new, "\ufeff" + rules("r: X / X: forme=zzz => X.").replace("(d,g)", "(d,h)"))
        assert [editor.covered(new, it.range) for it in await editor.problems(new)] == ["zzz"]
        assert await editor.definitions(new, "‸forme") == [(variables.name, 2, "forme")]
    assert variables.read_bytes().decode() == VARIABLES


async def test_expansions_keywords_and_refusals(files, call):
    grammar, _ = files
    write(".", {"p/v.var": VARIABLES, "p/g.telesi": GRAMMAR})
    expansion = call("check p -D")[1].splitlines()[1].strip()
    async with editing() as editor:
        editor.open(grammar)
        assert f"```text\n{expansion}\n```" in await editor.hover(grammar, "rè‸gle")
        assert expansion in await editor.hover(grammar, "=‸> P")
        assert expansion not in await editor.hover(grammar, "&EN‸TREE")
        stop = (await editor.complete(grammar, "%ST‸OP"))["%STOP"]
        assert editor.covered(grammar, stop.text_edit.range) == "%ST"
        with pytest.raises(JsonRpcException, match=r"confused.*, line \d"):
            await editor.rename(grammar, "=‸nom", "verbe")
        with pytest.raises(JsonRpcException, match="put the cursor on a name"):
            await editor.rename(grammar, "&EN‸TREE", "x")


async def test_every_formalism_in_one_workspace():
    samples = ROOT / "sample_projects"
    files = {file.suffix: file for file in sorted(samples.glob("*/*.*")) if file.suffix[1:] in KINDS}
    del files[".suite"]
    assert len(files) >= 11
    async with editing(samples) as editor:
        for file in files.values():
            editor.open(file)
        for file in files.values():
            assert await editor.problems(file) == []
            assert "comment" in dict(await editor.colours(file)).values()
            entries = list(await editor.outline(file))
            for entry in entries:
                entries += entry.children or ()
                assert (
                    entry.range.start
                    <= entry.selection_range.start
                    <= entry.selection_range.end
                    <= entry.range.end
                )
            if file.suffix not in (".dch", ".dct"):  # Their keys are not names.
                place = {
                    "text_document": types.TextDocumentIdentifier(file.as_uri()),
                    "position": entries[-1].selection_range.start,
                }
                assert await editor.text_document_definition_async(types.DefinitionParams(**place))
                assert (
                    entries[-1].name
                    in (await editor.text_document_hover_async(types.HoverParams(**place))).contents.value
                )
        editor.change(files[".ratp"], ";", "; ->")
        assert await editor.problems(files[".ratp"])
        assert {file.parent for file, it in editor.published.items() if it.diagnostics} == {
            files[".ratp"].parent
        }


async def test_files_outside_any_project_and_a_plain_editor(tmp_path):
    write(tmp_path, {"a.ratp": "S -> é, S.n = ;\n", "b.ratp": "Other -> ;;;(\n", "notes/a.txt": "words"})
    lone, notes = tmp_path / "a.ratp", tmp_path / "notes/a.txt"
    async with editing(features=None, env={**os.environ, "HOME": str(tmp_path)}) as editor:
        editor.open(notes)
        editor.open(lone)
        assert await editor.problems(lone)
        editor.change(lone, "= ;", "= one;")
        assert await editor.problems(lone) == []
        assert list(editor.published) == [lone]
        assert await editor.rename(lone, "S.‸n", "m") == {lone: "S -> é, S.m = one;\n"}
        assert "`" not in await editor.hover(lone, "‸S ->")
        assert [(it.name, it.location.uri) for it in await editor.outline(lone)] == [("S", lone.as_uri())]
        assert [
            await editor.hover(notes, "w‸"),
            await editor.outline(notes),
            await editor.colours(notes),
        ] == [None, None, []]


def test_only_the_protocol_is_printed_and_the_server_ends_with_its_input():
    noisy = (
        "import os, sys; from sygide.cli.main import main; from sygide.lsp.server import server;"
        "server.feature('initialize')(lambda _: (print('noise', flush=True), os.write(1, b'more')));"
        "sys.exit(main(['lsp']))"
    )
    done = subprocess.run(
        [sys.executable, "-c", noisy], input=HELLO, capture_output=True, timeout=60, check=True
    )
    header, body = done.stdout.split(b"\r\n\r\n")
    assert header.startswith(b"Content-Length: %d\r\n" % len(body))
    assert json.loads(body)["result"]["serverInfo"]["name"] == "sygide"
    assert done.stderr == b"noise\nmore"


def test_ctrl_c_ends_the_server():
    with subprocess.Popen(COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as server:
        server.stdin.write(HELLO)
        assert server.stdout.readline().startswith(b"Content-Length")
        server.send_signal(signal.SIGINT)
        assert server.wait(30) == -signal.SIGINT


def test_which_project_a_file_is_in(tmp_path):
    write(
        tmp_path,
        dict.fromkeys(
            ["a/sygide.toml", "a/b/sygide.toml", "a/c/v.var", "d/v.var", "d/words/w.dch", "d/e/g.ratp"], ""
        ),
    )
    roots = {"a/c/v.var": "a", "a/b/new.telesi": "a/b", "d/words/w.dch": "d", "d/e/g.ratp": "d/e"}
    assert {file: root_of(tmp_path / file, [tmp_path]) for file in roots} == {
        file: tmp_path / it for file, it in roots.items()
    }
    assert root_of(tmp_path / "d/words/w.dch", []) == tmp_path / "d/words"
    assert root_of(tmp_path / "nowhere/g.ratp", [tmp_path]) is None


@pytest.mark.parametrize(
    ("asked", "place"), [((0, 99), (1, 3)), ((0, 2), (1, 2)), ((9, 0), (2, 2)), ((1, 0), (2, 1))]
)
def test_a_position_that_is_not_in_the_text_falls_back(asked, place):
    assert Ruler("a😀\r\nb", "utf-16").place(types.Position(*asked)) == place


@pytest.mark.parametrize(("encoding", "units"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_each_encoding_has_its_units(encoding, units):
    ruler = Ruler("é😀x", encoding)
    assert (ruler.position(1, 3), ruler.place(types.Position(0, units))) == (types.Position(0, units), (1, 3))


def test_the_documented_settings_cover_every_kind_of_grammar():
    page = (ROOT / "docs/editors.md").read_text(encoding="utf-8")
    helix = tomllib.loads(re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1])
    neovim = re.search(r'\("([\w ]+)"\):gmatch', page)[1].split()
    assert helix["language"][0]["file-types"] == neovim == [it for it in KINDS if it not in ("cfg", "suite")]
