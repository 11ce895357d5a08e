import asyncio
import os
import pty
import random
import select
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from sygide.core.diagnostics import SygideError
from sygide.ide.commands import COMMANDS
from sygide.ide.editing.dialogs import Menu, Prompt
from sygide.ide.editing.document import ExactDocument
from sygide.ide.editing.drafts import Draft, DraftStore, read_drafts, state_folder
from sygide.ide.editing.feature import Editing
from sygide.ide.editing.searching import Search
from sygide.ide.offers import refusal
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.dialogs import Question


async def answer(user, command, text):
    await user.bench.action_command(command)
    (await user.asked(Prompt)).field.value = text
    await user.press("enter")


async def test_gutter_live_problems_and_completion(ide):
    async with ide() as user:
        tabs, editing, build = user.bench.tabs, user.bench.feature(Editing), user.state.build
        clicks = []
        tabs.gutter_listeners[:] = [lambda event: clicks.append((event.path, event.line))]
        tabs.set_gutter("test", {("tidy.telesi", 4): Chunk("§")})
        user.editor.insert("\n", (3, 0))
        user.replace("w='verb'", "nota='verb'")
        await user.until(lambda: editing.problems.problems)
        [marked] = [line for line in user.screen_text().splitlines() if "§" in line]
        assert "shout" in marked
        await user.pilot.click(user.editor, offset=(0, 4))
        assert clicks == [("tidy.telesi", 4)]

        assert "did you mean 'note'" in editing.problems.problems[0].message
        assert user.state.build is build
        await user.press("ctrl+g")
        assert user.editor.document[7][user.editor.cursor_location[1] :].startswith("nota")

        await user.press(*["delete"] * 4, "ctrl+space")
        await user.until(lambda: editing.completions.display)
        assert [line.split()[0] for line in editing.completions.lines[:2]] == ["w", "note"]
        await user.press("n", "enter")
        assert "V:(note='verb')" in user.editor.text
        await user.until(lambda: not editing.problems.problems)
        await user.press("ctrl+s")
        await user.until(lambda: not editing.problems.active)


async def test_navigation_rename_replace_and_help(ide, project):
    async with ide() as user:
        tabs = user.bench.tabs
        user.editor.move_cursor((3, 16))
        await user.press("ctrl+d")
        await user.until(lambda: tabs.cursor == ("d.var", 2, 25))
        await user.press("ctrl+d")
        assert (await user.asked(Menu)).choices.count == 5
        await user.press("escape", "f5")
        await user.until(lambda: tabs.cursor == ("tidy.telesi", 4, 17))

        await answer(user, "rename", "mot")
        await user.until(lambda: len(tabs.unsaved()) == 2)
        assert tabs.unsaved()["tidy.telesi"] == (project / "tidy.telesi").read_text().replace("w='", "mot='")
        await user.press("f9")
        await user.until(lambda: not tabs.unsaved())

        await user.press("f4")
        await user.asked(Menu)
        await user.press("w", "r", "enter")
        await user.until(lambda: tabs.cursor == ("tidy.telesi", 7, 3))

        await user.press("ctrl+f")
        search = await user.asked(Search)
        search.field.value, search.new.value = "cat", "owl"
        await user.until(lambda: search.found)
        await user.press("ctrl+t")
        await user.until(lambda: len(search.found or ()) == 4)
        await user.press("ctrl+r")
        await user.until(tabs.unsaved)
        await user.press("ctrl+s")
        await user.until(lambda: not tabs.unsaved())
        assert (project / "in.ptb").read_text() == "(s owl naps)\n(s dog runs)\n(s owl owl)\n"

        await user.bench.action_command("help")
        shown = "\n".join((await user.asked(Menu)).choices.lines)
        assert all(it.title in shown for name, it in COMMANDS.items() if not refusal(name, user.state))


async def test_files_are_made_renamed_and_deleted_with_nothing_lost(ide, project):
    async with ide() as user:
        tabs = user.bench.tabs
        await answer(user, "new_file", "../out.txt")
        await answer(user, "new_file", "notes/a.md")
        await user.until(lambda: "notes/a.md" in user.state.build.files)
        await user.press("x")
        await answer(user, "rename_file", "d.var")
        await answer(user, "rename_file", "b.md")
        await user.until(lambda: tabs.unsaved() == {"b.md": "x"})
        assert (project / "d.var").read_text().startswith("DEFINIT")
        assert not (project.parent / "out.txt").exists()
        await user.press("ctrl+s")
        await user.bench.action_command("delete_file")
        await user.asked(Question)
        await user.press("down", "enter")
        await user.until(lambda: "b.md" not in tabs.editors)
        assert not (project / "b.md").exists()
        assert [path.read_text() for path in state_folder(project, "deleted").glob("*/b.md")] == ["x"]


def type_then_kill(project):
    def read_until(condition):
        seen, limit = b"", time.monotonic() + 90
        while not condition(seen):
            assert time.monotonic() < limit
            if select.select([terminal], [], [], 0.05)[0]:
                seen += os.read(terminal, 65536)

    def kept(_):
        return any("precious" in path.read_text() for path in state_folder(project, "drafts").glob("*.json"))

    terminal, inside = pty.openpty()
    command = [sys.executable, "-m", "sygide", str(project)]
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "80", "LINES": "24"}
    with subprocess.Popen(command, stdin=inside, stdout=inside, stderr=inside, env=environment) as process:
        try:
            read_until(lambda seen: b"Breakpoint" in seen)
            os.write(terminal, b"/* precious */")
            read_until(kept)
            assert DraftStore(project).abandoned() == []
        finally:
            process.kill()
            os.close(terminal)
            os.close(inside)


async def test_edits_survive_a_kill(ide, project):
    await asyncio.to_thread(type_then_kill, project)
    async with ide() as user:
        await user.asked(Question)
        await user.press("enter")
        await user.until(lambda: user.editor.text.startswith("/* precious"))
        await user.press("ctrl+s")
        await user.until(lambda: not list(state_folder(project, "drafts").iterdir()))
        assert (project / "tidy.telesi").read_text().startswith("/* precious")


async def test_stored_drafts_of_files_that_have_since_changed(ide, project):
    folder = state_folder(project, "drafts")
    folder.mkdir(parents=True)
    shutil.copy(Path(__file__).parent / "fixtures/drafts_1.json", folder)
    async with ide() as user:
        await user.asked(Question)
        await user.press("enter")
        await user.until(
            lambda: user.bench.tabs.unsaved() == {"tidy.telesi": "/* été */\r\n", "gone.txt": "kept"}
        )
        await user.press("ctrl+s")
        assert (await user.asked(Question)).heading == "Changed on disk"
    [left] = DraftStore(project).abandoned()
    assert read_drafts(left)["gone.txt"].text == "kept"


@pytest.mark.parametrize(
    "stored", ["", "[]", '{"version": 2}', '{"version": 1, "files": {"a": {"text": 1, "base": 2}}}']
)
def test_a_bad_draft_is_reported(tmp_path, stored):
    store = DraftStore(tmp_path)
    store.keep({"a": Draft("x", "")})
    store.path.write_text(stored)
    with pytest.raises(SygideError, match="unsaved edits in"):
        read_drafts(store.path)
    store.close()


def test_a_difference_gives_the_very_text():
    chance = random.Random(1)
    for _ in range(2000):
        old, new = ("".join(chance.choices(["a", "b", "\n", "\r\n"], k=chance.randrange(7))) for _ in "12")
        document = ExactDocument(old)
        middle, start, end = document.difference(new)
        document.replace_range(start, end, middle)
        assert document.text == new
