import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from sygide.core import disk_cache
from sygide.core.diagnostics import SygideError
from sygide.core.parsing import Parser
from sygide.core.resources import cache_folder
from sygide.core.source import Source
from sygide.debug import session
from sygide.formats import FORMATS
from sygide.sygmart.dictionaries import stretches
from sygide.workspace.build import Builder
from sygide.workspace.samples import find_sample
from tests.support import rules, write

WORDS = [first + second for first in "bcdfg" for second in "aeiou"]
TEXT = " ".join(WORDS)
TRANSLATOR = {
    "v.var": "DEFINIT d. DECLARE b. CHAINE: w; en. ARITH: n. EXC: model(stem). FIN b. FIN d.",
    "f.fmt": "&REFER(d).\ncounter: n=1.\n",
    "g.opale": "&REFER(d,g).\n&INIT(start).\n&CLEX(model).\n(stem) -> (take).\n&REGLES.\n"
    "start: / n=0 /.\ntake: / w(EOM)=w(ED) /.\n&FIN.\n",
    "g.dch": "&REFER(d,g).\n&MORPHE.\n"
    + "".join(f"'{it}': model=stem; w='{it}'.\n" for it in WORDS)
    + "&FIN.\n",
    "g.dct": "&REFER(d,g).\n&CLEX(w).\n&VAL.\n"
    + "".join(f"'{it}': en='{it}s'.\n" for it in WORDS)
    + "&FIN.\n",
    "g.telesi": rules(
        "\n".join(f"r{it}: X / X: w='{it}' => X / X:X(en=en(DICT(X)); n=n(counter))." for it in WORDS[::3])
    ),
}
INSERTIONS = [
    *(".", "'", "/*", "*/", "/* remark */", "\r\n", "\n\n", "{", "}", "é", "2", "&FIN."),
    *("\n\": en='more'.", "\n'ba': en='twice'.", "\n&MORPHE.", "\n&COND.", "\n'zu': unknown=1."),
    *("\n'be': n=n(counter).", "\n'bi': n(counter)=n(counter)+1.", "\nany: X / X: w='ba' => X."),
]


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def root(tmp_path):
    write(tmp_path / "project", TRANSLATOR)
    return tmp_path / "project"


def observed(build, text=TEXT):
    """All that a user can see of a build: its diagnostics, its rules, and a run with the place of each event."""
    seen = [build.diagnostics, build.rules]
    try:
        pipeline = build.pipeline()
        for unit in pipeline.text_format.units(Source("input", text)):
            structure = pipeline.read(pipeline.text_format, unit)
            outcome = pipeline.run(structure, lambda event: seen.append((event.name, event.span)))
            seen.append((outcome.text, FORMATS["json"].write(outcome.structure, pipeline.variable)))
    except SygideError as error:
        seen.append(error.diagnostic)
    return seen


def entries(build):
    """Each one's labels and place."""
    found = []
    for dictionary in build.application.strings.values():
        segments = (it for word in WORDS for it in dictionary.read(dictionary.definition.null, word, False))
        found += [(it.values, it.statement.span()) for it in segments]
    for dictionary in build.application.labels.values():
        for access in dictionary.root.leaves(dictionary.definition.null):
            readings = (case[1] for entry in access.block.entries for case in entry.cases)
            found += [(it.labels, it.statement.span()) for it in readings]
    return found


def cold(root, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(disk_cache, "fetch", lambda _: None)
        return Builder(root).build()


def warm(root, monkeypatch):
    """A build that must not parse anything."""
    with monkeypatch.context() as patch:
        patch.setattr(Parser, "parse", lambda *_: pytest.fail("it was compiled again"))
        return Builder(root).build()


def edited(text, chance):
    lines = text.split("\n")
    one, other = chance.randrange(len(lines)), chance.randrange(len(lines))
    match chance.randrange(6):
        case 0:
            del lines[one]
        case 1:
            lines[other:other] = lines[one : one + chance.randrange(1, 9)]
        case 2:
            lines[one], lines[other] = lines[other], lines[one]
        case 3:
            lines[one] = lines[one].replace("s'", "z'").replace("=1", "=2").replace("w; en", "en; w")
        case _:
            at = chance.choice([len(lines[one]), len(lines[one]), chance.randrange(len(lines[one]) + 1)])
            lines[one] = lines[one][:at] + chance.choice(INSERTIONS) + lines[one][at:]
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEEDS", "8"))))
def test_incremental_and_warm_builds_equal_a_cold_one(seed, root, monkeypatch):
    monkeypatch.setattr(stretches, "_LINES_A_BLOCK", 5)
    chance, builder, files, sound = random.Random(seed), Builder(root), dict(TRANSLATOR), dict(TRANSLATOR)
    assert builder.build_and_keep().ok
    for _ in range(20):
        (name,) = chance.choices(list(files), [1, 1, 1, 4, 5, 3])
        files[name] = edited(files[name], chance)
        write(root, files)
        expected = cold(root, monkeypatch)
        later = Builder(root)
        for build in (builder.build(), later.build_and_keep() if chance.random() < 0.5 else later.build()):
            assert entries(build) == entries(expected)
            assert observed(build) == observed(expected)
        if expected.ok:
            sound = dict(files)
        elif chance.random() < 0.7:
            files = dict(sound)


@pytest.mark.parametrize("seed", range(4))
def test_stretches_equal_single_entries(seed, root, monkeypatch):
    chance = random.Random(seed)
    for _ in range(25):
        write(root, {name: edited(TRANSLATOR[name], chance) for name in ("g.dch", "g.dct")})
        build = Builder(root).build()
        with monkeypatch.context() as patch:
            patch.setattr(stretches, "_stretches", lambda *_: ())
            expected = Builder(root).build()
        assert (build.diagnostics, entries(build)) == (expected.diagnostics, entries(expected))


def test_a_sample_is_the_same_from_the_disk(monkeypatch):
    root = find_sample("french_english").folder
    text = (root / "examples.txt").read_text(encoding="utf-8")
    builder = Builder(root)
    expected = observed(builder.build(), text)
    list(builder.keeping())  # after a run, as in the IDE
    assert observed(warm(root, monkeypatch), text) == expected


def test_a_unification_grammar_is_kept(tmp_path, monkeypatch):
    write(root := tmp_path / "project", {"g.cfg": "S -> A A\nA -> 'a' | 'b'\n"})
    builder = Builder(root)
    expected = observed(builder.build(), "a b")
    list(builder.keeping())
    monkeypatch.setattr("sygide.ratp.compiler.compile_sources", None)
    assert observed(warm(root, monkeypatch), "a b") == expected


def test_a_later_process_compiles_only_the_edited_statement(root, monkeypatch):
    Builder(root).build_and_keep()
    write(root, {"g.telesi": TRANSLATOR["g.telesi"].replace("w='ba'", "w='zu'")})
    parsed, parse = [], Parser.parse
    monkeypatch.setattr(Parser, "parse", lambda *it: parsed.append(it[1]) or parse(*it))
    assert Builder(root).build().ok
    assert [text.partition(":")[0] for text in parsed] == ["rba"]


@pytest.mark.parametrize(
    "damage", [lambda it: b"", lambda it: it[:-9], lambda it: it[:-40] + bytes([it[-40] ^ 1]) + it[-39:]]
)
def test_a_damaged_cache_is_made_again(damage, root, monkeypatch):
    expected = observed(Builder(root).build_and_keep())
    for path in cache_folder().glob("*/*"):
        path.write_bytes(damage(path.read_bytes()))
    assert observed(Builder(root).build_and_keep()) == expected
    assert observed(warm(root, monkeypatch)) == expected


def test_the_cache_may_vanish_while_in_use(root):
    expected = observed(Builder(root).build_and_keep())
    builder = Builder(root)
    builder.build()
    shutil.rmtree(cache_folder())
    assert observed(builder.build({"g.telesi": TRANSLATOR["g.telesi"] + "\n"})) == expected


def test_the_cache_is_private_and_outside_the_project(root):
    Builder(root).build_and_keep()
    assert {path.name for path in root.iterdir()} == set(TRANSLATOR)
    assert (cache_folder() / "compiled").stat().st_mode & 0o077 == 0


def test_a_folder_that_others_can_write_is_not_trusted():
    disk_cache.put("key", b"content")
    assert disk_cache.fetch("key") == b"content"
    (cache_folder() / "compiled").chmod(0o777)
    assert disk_cache.fetch("key") is None


def test_a_folder_that_cannot_be_made_is_no_fault(root, tmp_path):
    (tmp_path / "cache").write_text("a file")
    assert Builder(root).build_and_keep().ok


@pytest.mark.parametrize("number", [13, 28, 30], ids=["forbidden", "full", "read-only"])
def test_a_failed_write_leaves_the_old_content(number, monkeypatch):
    def write_a_part(path, content):
        path.write_text("part")
        raise OSError(number, os.strerror(number))

    disk_cache.put("key", b"old")
    monkeypatch.setattr(Path, "write_bytes", write_a_part)
    disk_cache.put("key", b"new")
    assert disk_cache.fetch("key") == b"old"
    assert len(list(cache_folder().glob("*/*"))) == 1


def test_the_longest_unused_goes_first(monkeypatch):
    monkeypatch.setattr(disk_cache, "MOST_BYTES", 2500)
    for key in "ab":
        disk_cache.put(key, bytes(1000))
    for path in cache_folder().glob("*/*"):
        os.utime(path, (0, 0))
    disk_cache.fetch("a")
    disk_cache.put("c", bytes(1000))
    assert [key for key in "abc" if disk_cache.fetch(key)] == ["a", "c"]


def test_another_python_or_an_edited_source_finds_nothing(tmp_path, monkeypatch):
    write(tmp_path, {"sygide/core/disk_cache.py": "", "sygide/grammar.lark": "old"})
    monkeypatch.setattr(disk_cache, "__file__", str(tmp_path / "sygide/core/disk_cache.py"))
    monkeypatch.setattr(disk_cache, "version", disk_cache.version.__wrapped__)
    disk_cache.put("key", b"content")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version", "another")
        assert disk_cache.fetch("key") is None
    assert disk_cache.fetch("key") == b"content"
    write(tmp_path, {"sygide/grammar.lark": "newer"})
    assert disk_cache.fetch("key") is None


def test_a_long_build_tells_its_progress(root, monkeypatch):
    monkeypatch.setattr(session, "_LONG_BUILD_SECONDS", -1)
    opened, news = session.Session(root), []
    opened.tell = news.append
    report = opened.build()
    assert [it.path for it in news] == ["g.dct", "g.opale", "g.telesi", "g.dch"]
    assert 0 == news[0].share < news[1].share < news[-1].share < 1
    assert news[0].files == report.files


def test_processes_share_the_cache(root):
    write(root, {"input.txt": "ba bo\n"})
    command = [sys.executable, "-m", "sygide", "run", root, root / "input.txt", "--var", "en"]
    together = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(3)]
    outputs = {process.communicate()[0] for process in together}
    assert outputs == {subprocess.run(command, capture_output=True, check=True).stdout}
    assert b"bas" in outputs.pop()
