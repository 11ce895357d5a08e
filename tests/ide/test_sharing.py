from xml.etree import ElementTree

from sygide.ide.widgets.dialogs import Question
from tests.debug.pages import data_of


async def test_the_trees_on_show_and_the_run_are_exported(ide, project):
    async with ide() as user:

        async def exported(name):
            await user.until((project / name).exists)
            return (project / name).read_text()

        await user.press("ctrl+t", "u", "s", "n")
        step = user.state.moment.step
        await user.press("E")
        await user.asked(Question)
        await user.press("down", "enter")
        picture = ElementTree.fromstring(await exported("trees-1.svg"))
        assert [it.text for it in picture.findall(".//{*}text")] == ["s", "►X:cat", "naps"]

        await user.bench.action_command("export_html")
        data = data_of(await exported("run-1.html"))
        assert (len(data["steps"]), data["output"]) == (user.state.moment.steps, "(s CAT (verb naps))\n")
        await user.press("n")
        assert user.state.moment.step == step + 1

        user.bench.trees.current.select(0)
        await user.press("f")
        await user.bench.action_command("export_tex")
        assert r"[{s\ {[}+2{]}}]" in await exported("trees-1.tex")
        await user.bench.action_command("export_svg")
        assert await exported("trees-2.svg") != await exported("trees-1.svg")
