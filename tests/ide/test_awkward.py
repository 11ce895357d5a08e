"""Awkward text and awkward sizes, in every kind of project."""

import pytest
from textual.widgets import Input

from sygide.ide.widgets.dialogs import Dialog
from sygide.ide.widgets.rows import RowList
from tests.awkward import NAME, OBEYED, PROJECTS, WORD, awkward_project


def shown(user):
    text = user.screen_text()
    assert not OBEYED.search(text)
    return text


@pytest.mark.parametrize("kind", PROJECTS)
async def test_panes_show_text_as_it_is_and_outlast_a_tiny_terminal(ide, tmp_path, kind):
    awkward_project(tmp_path / NAME, kind)
    async with ide(tmp_path / NAME, size=(160, 48)) as user:
        assert user.state.output
        await user.press("ctrl+t", "b")
        assert "[/b]␛[41m" in shown(user)
        assert "[b]␛[41m" in shown(user)
        for size in ((1, 1), (9, 4), (160, 48)):
            await user.pilot.resize_terminal(*size)
            await user.press("b")
            shown(user)
        assert "[/b]␛[41m" in shown(user)
        assert not user.state.stale
        assert any(WORD[:4] in line for pane in user.bench.query(RowList) for line in pane.lines)


async def test_notifications_and_fields_show_text_as_it_is(ide, tmp_path):
    awkward_project(tmp_path / "p", "telesi")
    async with ide(tmp_path / "p", size=(160, 48)) as user:
        user.bench.input.field.load_text(f"(typed{WORD})")
        user.bench.notify(f"said{WORD}", title=f"titled{WORD}")
        await user.until(lambda: all(f"{it}[/b]␛" in shown(user) for it in ("typed", "said", "titled")))
        await user.bench.action_command("rename_file")
        (await user.asked(Dialog)).query_one(Input).value = f"named{WORD}"
        await user.until(lambda: "named[/b]␛" in shown(user))
