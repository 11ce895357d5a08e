import codecs

from textual.events import Key

from sygide.core.files import write_atomically
from sygide.core.source import Source
from sygide.ide.widgets.dialogs import Question

FIRST = "(s CAT (verb naps))\n"


async def test_save_error_and_mend(ide, project):
    async with ide() as user:
        assert user.state.output == FIRST
        user.replace("'CAT'", "'lion'")
        await user.press("ctrl+s")
        await user.output("(s lion (verb naps))\n")
        assert "'lion'" in (project / "tidy.telesi").read_text()

        good = user.state.moment
        user.replace("w='verb'", "nota='verb'")
        await user.press("ctrl+s")
        await user.until(lambda: user.state.stale)
        [problem] = user.bench.problems.problems
        assert "did you mean 'note'" in problem.message
        assert user.bench.trees.moment is good
        assert "stale" in user.bench.status.text
        line = user.editor.get_line(6)
        assert [line.plain[span.start : span.end] for span in line.spans if span.style.underline] == ["nota"]

        user.editor.insert("\n\n", (0, 0))
        await user.press("ctrl+g")
        assert user.editor.cursor_location == (8, line.plain.index("nota"))

        user.replace("nota='verb'", "w='vp'")
        await user.press("ctrl+s")
        await user.output("(s lion (vp naps))\n")
        assert (user.state.stale, user.bench.problems.lines) == ("", [])


async def test_outside_edits_reload_and_conflicts_keep_both_texts(ide, project):
    path = project / "tidy.telesi"
    original = path.read_text()

    def edit_outside(word):
        write_atomically(path, original.replace("CAT", word).encode())

    async with ide() as user:
        edit_outside("puma")
        await user.output("(s puma (verb naps))\n")
        assert "'puma'" in user.editor.text
        assert not user.editor.edited

        user.replace("puma", "lynx")
        edit_outside("lion")
        await user.output("(s lion (verb naps))\n")
        assert "'lynx'" in user.editor.text
        assert user.editor.disk_differs
        await user.press("ctrl+s")
        await user.asked(Question)
        await user.press("enter")
        await user.output("(s lynx (verb naps))\n")
        assert "'lion'" in (project / "tidy.telesi.theirs").read_text()

        user.replace("lynx", "ounce")
        edit_outside("tiger")
        await user.press("ctrl+s")
        await user.asked(Question)
        await user.press("down", "enter")
        await user.until(lambda: "'tiger'" in user.editor.text)
        assert "'ounce'" in (project / "tidy.telesi.mine").read_text()
        assert "'tiger'" in path.read_text()


async def test_a_deleted_file_is_put_back_by_saving(ide, project):
    path = project / "tidy.telesi"
    original = path.read_bytes()
    async with ide() as user:
        path.unlink()
        await user.until(lambda: user.editor.disk_differs)
        await user.press("ctrl+s")
        await user.until(path.exists)
        assert path.read_bytes() == original


async def test_quitting_asks_about_unsaved_edits(ide, project):
    async with ide() as user:
        await user.press("space", "ctrl+q")
        await user.asked(Question)
        await user.press("escape")
        assert user.app.screen is user.bench
        assert user.editor.edited
        await user.press("ctrl+q")
        await user.asked(Question)
        user.app.simulate_key("enter")
        await user.until(lambda: user.app.return_code == 0)
    assert (project / "tidy.telesi").read_text().startswith(" &REFER")
    assert user.bench.controller.engine.pid is None


async def test_a_save_waits_for_the_keys_before_it(ide, project):
    async with ide() as user:
        await user.until(lambda: user.editor.has_focus)
        for key in (*"/*abc*/", "ctrl+s"):
            user.app.post_message(Key(key, key if len(key) == 1 else None))
        await user.until(lambda: (project / "tidy.telesi").read_text().startswith("/*abc*/"))


async def test_the_place_on_show_follows_a_jump_to_another_file(ide):
    async with ide(size=(160, 48)) as user:
        user.bench.tabs.jump(Source("d.var", "\n  x").span(3))
        await user.until(lambda: " 2:3 " in user.screen_text())


async def test_a_failed_save_keeps_the_ide_open(ide, project):
    async with ide() as user:
        await user.press("space")
        (project / "tidy.telesi").unlink()
        (project / "tidy.telesi").mkdir()
        await user.press("ctrl+q")
        await user.asked(Question)
        await user.press("enter")
        await user.until(lambda: any(note.title == "Not saved" for note in user.app._notifications))
        assert user.editor.edited
        assert user.app.return_code is None


async def test_saving_keeps_every_untouched_byte(ide, project):
    def encoded(text):
        return codecs.BOM_UTF16_BE + text.encode("utf-16-be")

    path = project / "notes.md"
    path.write_bytes(encoded("é\r\nb\x0cc\nd\u2028\re\r\n\tend"))
    async with ide() as user:
        await user.press("ctrl+o", *"notes", "enter")
        await user.until(lambda: user.editor.file.name == "notes.md" and user.editor.has_focus)
        user.editor.delete((0, 0), (4, 0))
        await user.press("ctrl+z")
        user.editor.move_cursor((1, 3))
        await user.press("enter", "x", "ctrl+s")
        await user.until(lambda: not user.editor.edited)
    assert path.read_bytes() == encoded("é\r\nb\x0cc\r\nx\nd\u2028\re\r\n\tend")


async def test_a_character_that_the_encoding_lacks(ide, project):
    path = project / "tidy.telesi"
    original = "/* été */" + path.read_text()
    path.write_bytes(original.encode("cp1252"))
    async with ide() as user:
        user.replace("CAT", "猫")
        await user.press("ctrl+s")
        assert "“猫” (line 4)" in (await user.asked(Question)).text
        await user.press("enter")
        await user.until(lambda: user.editor.cursor_location[0] == 3)
        assert path.read_bytes() == original.encode("cp1252")
        await user.press("ctrl+s")
        await user.asked(Question)
        await user.press("down", "enter")
        await user.output("(s 猫 (verb naps))\n")
    assert path.read_bytes() == original.replace("CAT", "猫").encode("utf-8")


async def test_a_long_file_is_edited_and_closed(ide, project):
    (project / "long.md").write_text("".join(f"line\t{number}\n" for number in range(20_000)))
    async with ide() as user:
        editor = user.bench.tabs.open("long.md")
        await user.until(lambda: editor.has_focus)
        editor.move_cursor((19_999, 0))
        await user.press("x", "enter", "down", "up")
        assert editor.document.lines[-3:] == ["x", "line\t19999", ""]
        assert "19999" in user.screen_text()
        await user.press("ctrl+w")
        await user.asked(Question)
        await user.press("down", "enter")
        await user.until(lambda: list(user.bench.tabs.editors) == ["tidy.telesi"])
    assert "x" not in (project / "long.md").read_text()
