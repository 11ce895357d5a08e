"""The disk and the engine fail under the IDE."""

import errno
import os
import shutil
import signal
import subprocess

import pytest

from sygide.ide.editing.drafts import read_drafts
from sygide.ide.editing.feature import Editing
from sygide.ide.sharing.picker import ThemePicker
from sygide.ide.sharing.settings import config_folder, remember
from sygide.ide.widgets.dialogs import Question


async def told(user, title):
    def messages():
        return [note.message for note in user.app._notifications if note.title == title]

    await user.until(messages)
    return messages()[0]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


async def test_a_full_disk_spoils_no_file_draft_or_setting(ide, project, tmp_path, monkeypatch):
    def no_room(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    remember("other", "kept")
    before = contents(project), contents(config_folder())
    async with ide() as user:
        drafts = user.bench.feature(Editing).recovery.store.path
        user.replace("CAT", "puma")
        await user.until(drafts.exists)
        with monkeypatch.context() as disk:
            disk.setattr(os, "fsync", no_room)
            user.replace("puma", "lynx")
            await user.press("ctrl+s")
            assert "No space left" in await told(user, "Not saved")
            assert "No space left" in await told(user, "Unsaved edits would not survive a crash")
            user.app.action_next_theme()
            await user.asked(ThemePicker)
            await user.press("down", "enter")
            assert "No space left" in await told(user, "The theme will not be remembered")
            assert (contents(project), contents(config_folder())) == before
            assert "puma" in read_drafts(drafts)["tidy.telesi"].text
        await user.until(lambda: "lynx" in read_drafts(drafts)["tidy.telesi"].text)
        await user.press("ctrl+s")
        await user.output("(s lynx (verb naps))\n")


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
async def test_a_checkout_swaps_and_removes_files(ide, project):
    def git(line):
        command = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", *line.split()]
        environment = {"PATH": os.environ["PATH"]}
        subprocess.run(command, cwd=project, env=environment, check=True, capture_output=True)

    path = project / "tidy.telesi"
    for line in ("init -b cat", "add .", "commit -m cat", "checkout -b lion"):
        git(line)
    path.write_text(path.read_text().replace("CAT", "lion"))
    for line in ("commit -am lion", "checkout -b none", "rm tidy.telesi", "commit -m none", "checkout cat"):
        git(line)
    async with ide() as user:
        git("checkout none")
        await user.until(lambda: user.editor.disk_differs)
        git("checkout lion")
        await user.output("(s lion (verb naps))\n")
        assert "'lion'" in user.editor.text
        assert not user.editor.disk_differs

        user.replace("lion", "lynx")
        git("checkout none")
        await user.until(lambda: user.editor.disk_differs)
        git("checkout cat")
        await user.output("(s CAT (verb naps))\n")
        await user.press("ctrl+s")
        await user.asked(Question)
        await user.press("enter")
        await user.output("(s lynx (verb naps))\n")
        assert "'CAT'" in (project / "tidy.telesi.theirs").read_text()


async def test_a_removed_folder_is_put_back_and_watched_again(ide, project):
    before = contents(project)
    async with ide() as user:
        user.replace("CAT", "lynx")
        shutil.rmtree(project)
        await user.until(lambda: user.editor.disk_differs and user.state.stale)
        await user.press("ctrl+s")
        await user.until(lambda: not user.editor.edited)
        for name in ("d.var", "in.ptb"):
            (project / name).write_bytes(before[name])
        await user.output("(s lynx (verb naps))\n")
        (project / "in.ptb").write_text("(t cat)")
        await user.output("(t lynx)\n")


async def test_the_engine_dies_in_the_middle_of_a_run(ide, project):
    (project / "sygide.toml").write_text("[limits]\npasses = 1000000000\nseconds = 1000\n")
    (project / "d.var").write_text("DEFINIT d. DECLARE node. CHAINE: w. ARITHL: n. FIN node. FIN d.")
    async with ide() as user:
        good = user.state.moment
        user.replace("w='CAT'", "n=n(X)+1")
        await user.pilot.press("ctrl+s")
        await user.until(lambda: user.state.activity == "running")
        os.kill(user.bench.controller.engine.pid, signal.SIGKILL)
        await user.until(lambda: "the engine stopped" in user.screen_text())
        assert user.state.moment is good
        user.replace("n=n(X)+1", "w='lynx'")
        await user.press("ctrl+s")
        await user.output("(s lynx (verb naps))\n")
