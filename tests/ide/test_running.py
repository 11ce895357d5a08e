import os
import signal

from textual.command import CommandPalette

from sygide.debug.inputs import Sentence
from sygide.ide.commands import COMMANDS
from sygide.ide.editing.files import FileChooser
from sygide.ide.inputs.sentences import SentenceChooser
from sygide.ide.offers import refusal
from sygide.ide.welcome import FolderDialog, Welcome


async def test_stepping_shows_the_rule_and_its_points(ide):
    async with ide(size=(160, 48)) as user:
        await user.press("ctrl+n")
        assert user.state.moment.step == 0
        await user.press("n", "n", "n")
        assert "rule wrap matches" in user.bench.status.text
        assert [(span.line, style) for span, style, _ in user.editor.marks] == [(7, "source.current_rule")]
        assert "►Y:naps" in user.screen_text()
        await user.press("n")
        assert "+V:verb" in user.screen_text()
        trace = user.bench.trace
        await user.until(lambda: trace.lines[trace.cursor].endswith("rule wrap applied"))

        for key, description in [
            ("P", "pass 1 of grow: 1 match"),
            ("G", "grammar grow (U)"),
            ("b", "rule shout applied"),
            ("e", "result"),
        ]:
            await user.press(key)
            assert user.state.moment.description == description

        await user.press("t", "home", "down")
        assert user.state.moment.step == 1


async def test_the_rule_listings(ide):
    async with ide() as user:
        await user.press("ctrl+t", ">", ">", "i")
        assert [line.split()[:3] for line in user.bench.counts.lines] == [
            ["*", "shout", "×2"],
            ["wrap", "in", "grow"],
        ]
        await user.press("d", "d", "end")
        assert "*X<,Y>*" in user.screen_text()
        await user.press("enter")
        assert user.editor.has_focus
        assert user.editor.cursor_location == (6, 2)


async def test_a_typed_tree_is_never_markup(ide):
    async with ide() as user:
        await user.press("ctrl+l")
        user.bench.input.field.load_text("([b] [/] cat)")
        await user.press("enter")
        assert user.bench.output.lines == [" ([b] [/] CAT)"]
        assert user.screen_text().count("[/]") == 3

        await user.press("(", "enter")
        assert user.state.stale == "the input cannot be run"
        assert user.state.problems[0].span.path == "typed input"


async def test_a_file_outside_a_project_with_no_input(ide, project):
    corpus = project.parent / "corpus.ptb"
    (project / "in.ptb").rename(corpus)
    async with ide() as user:
        await user.until(lambda: "Nothing to run yet" in user.screen_text())
        await user.press("ctrl+l", "ctrl+l")
        (await user.asked(FileChooser)).field.value = "../cor"
        await user.press("enter")
        await user.asked(SentenceChooser)
        await user.press(*"dog", "enter")
        await user.output("(s dog runs)\n")
        assert user.state.picked.input == Sentence(str(corpus), 1)
        corpus.write_text("(a)\n(b cat)\n")
        await user.output("(b CAT)\n")


async def test_cancelling_keeps_the_last_result(ide, project):
    (project / "sygide.toml").write_text("[limits]\npasses = 1000000000\nseconds = 1000\n")
    (project / "d.var").write_text("DEFINIT d. DECLARE node. CHAINE: w. ARITHL: n. FIN node. FIN d.")
    async with ide() as user:
        good = user.state.moment
        user.replace("w='CAT'", "n=n(X)+1")
        await user.pilot.press("ctrl+s")
        await user.until(lambda: user.state.activity == "running")
        await user.press("escape")
        assert (user.state.activity, user.state.stale) == ("", "run cancelled")
        assert user.state.moment is good
        await user.press("ctrl+z", "ctrl+s")
        await user.until(lambda: not user.state.stale)


async def test_stepping_after_the_engine_died_runs_again(ide):
    async with ide() as user:
        engine, first = user.bench.controller.engine, user.state.moment.run
        os.kill(engine.pid, signal.SIGKILL)
        await user.until(lambda: engine.pid is None)
        await user.press("ctrl+n")
        assert user.state.moment.run != first
        assert user.state.problems == ()


async def test_the_palette_has_every_command(ide):
    async with ide() as user:
        hidden = [name for name in COMMANDS if refusal(name, user.state)]
        assert all("reading" in it or "view" in it or "matrix" in it for it in hidden)
        assert len(list(user.app.get_system_commands(user.bench))) == len(COMMANDS) - len(hidden) - 1
        await user.press("ctrl+p")
        palette = await user.asked(CommandPalette)
        palette.focused.value = "switch theme"
        choices = palette.query_one("CommandList")
        await user.until(lambda: choices.option_count == 1 and choices.highlighted == 0)
        await user.press("enter")
        await user.until(lambda: type(user.app.screen).__name__ == "ThemePicker")


async def test_the_picker_copies_a_sample_and_opens_it(ide, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").write_text("mine")
    async with ide(root=None) as user:
        await user.asked(Welcome)
        await user.press("enter")
        dialog = await user.asked(FolderDialog)
        assert dialog.focused.value == "starter"
        await user.press(*"taken", "enter")
        assert "exists" in str(dialog.note.content)
        await user.press("2", "enter")
        await user.until(lambda: user.bench and user.state.output)
        assert user.bench.root == tmp_path / "taken2"
        assert user.state.problems == ()
