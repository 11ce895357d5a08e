from sygide.ide.why.feature import RuleChooser, Why
from sygide.workspace.samples import create_project


async def test_why_not_shows_the_miss_and_follows_a_save(ide):
    async with ide(size=(160, 48)) as user:
        pane = user.bench.feature(Why).answer
        await user.press("ctrl+t", ">")
        await user.output("(s dog runs)\n")
        await user.pilot.press("y")
        await user.asked(RuleChooser)
        await user.pilot.press(*"wrap", "enter")
        await user.until(lambda: pane.answer and user.state.moment.step == pane.answer.event)
        assert "w='naps' fails: w is 'runs'" in " ".join(pane.lines)
        await user.until(lambda: user.screen_text().count("✗Y:runs") == 2)
        user.replace("'naps'", "'runs'")
        await user.press("ctrl+s")
        await user.until(lambda: pane.answer and pane.answer.headline == "it did apply, 1 time")


async def test_a_miss_takes_the_place_of_the_steps_own_marks(ide, tmp_path):
    create_project(tmp_path / "ceta", "ceta")
    async with ide(tmp_path / "ceta", size=(160, 48)) as user:
        await user.press("ctrl+t", "y")
        (await user.asked(RuleChooser)).field.value = "copule"
        await user.press("enter")
        await user.until(lambda: user.screen_text().count("✗1:sujet") == 2)
        assert user.state.moment.marks
        assert user.screen_text().count(" ►0:φ") == 2


async def test_a_query_lights_up_its_matches_and_searches_the_file(ide):
    async with ide() as user:
        pane = user.bench.feature(Why).query
        await user.press("ctrl+t", "q")
        pane.field.value = "X / X: ww='CAT'"
        await user.until(lambda: "unknown variable" in " ".join(pane.results.lines))
        pane.field.value = "X / X: w='CAT'"
        await user.until(lambda: "►X:CAT" in user.screen_text())
        await user.pilot.press("enter")
        await user.until(lambda: pane.hits)
        assert [(hit.sentence, hit.matches) for hit in pane.hits] == [(0, 1), (2, 2)]
        await user.press("down", "end", "enter")
        await user.output("(s CAT CAT)\n")
        await user.until(lambda: len(pane.matches) == 2)
