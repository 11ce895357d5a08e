import shutil
from pathlib import Path

import pytest

from sygide.ide.debugging.feature import Debugging
from sygide.ide.debugging.prompt import Prompt


@pytest.fixture
def detour(tmp_path):
    return shutil.copytree(Path(__file__).parents[1] / "debug/fixtures/detour", tmp_path / "detour")


async def test_breakpoints_strides_and_coming_back_after_a_save(ide, detour):
    async with ide(detour, (160, 48)) as user:
        points = user.bench.feature(Debugging).breakpoints

        async def arrives(key, description):
            await user.press(key)
            assert user.state.moment.description == description

        await user.pilot.click(user.editor, offset=(1, 9))
        await user.until(lambda: points.enabled)
        user.editor.move_cursor((19, 0))
        await user.press("ctrl+k", "ctrl+t")
        assert [point.title for point in points.enabled] == ["rule shout in inner", "grammar last"]
        await arrives("c", "rule shout matches")
        await arrives("M", "rule open applied")
        await arrives("j", "rule mark matches")
        await arrives("c", "grammar last (U)")
        await arrives("C", "rule shout matches")

        user.replace("w='CAT').", "w='LION').")
        await user.press("ctrl+s")
        await user.until(lambda: "LION" in user.state.output)
        assert user.state.moment.description == "rule shout matches"

        await user.press("B", "enter", "down", "delete", "down", "enter")
        prompt = await user.asked(Prompt)
        prompt.field.value = "X / X: nte='verb'"
        await user.press("enter")
        await user.until(lambda: "✗" in str(prompt.note.content))
        prompt.field.value = "X / X: note='verb'"
        await user.press("enter")
        await user.until(lambda: user.app.screen is user.bench)
        assert points.lines[:2] == [" ○ rule shout in inner  off", " ● condition X / X: note='verb'"]
        await arrives("c", "rule mark applied")


async def test_the_filter_the_timeline_and_the_network(ide, detour):
    async with ide(detour) as user:
        bench, network = user.bench, user.bench.feature(Debugging).network
        await user.press("ctrl+t", "T")
        (await user.asked(Prompt)).field.value = "undone applied"
        await user.press("enter")
        await user.until(lambda: bench.trace.count == 2 and "poke" in bench.trace.lines[1])
        await user.press("t", "home")
        assert (user.state.moment.description, user.state.moment.is_undone) == ("rule spoil applied", True)
        assert "undone" in bench.status.text and "╌" in bench.timeline.text

        await user.press("N", "z")
        await user.until(lambda: network.lines[:1] == [" Path start → doomed"])
        assert bench.enlarged.current is network and not bench.tabs.display
        assert any("✗ never  refused: its schema is absent" in line for line in network.lines)
        assert any("►╭ doomed (U) ◆ here" in line for line in network.lines)
        await user.press("z")
        assert bench.tabs.display

        await user.pilot.click(bench.timeline, offset=(0, 0))
        await user.until(lambda: user.state.moment.step == 0)
