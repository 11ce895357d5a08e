import pytest

from sygide.debug.inputs import Typed
from sygide.ide.commands import COMMANDS
from sygide.ide.editing.comments import toggled
from sygide.ide.inspection.feature import Inspection
from sygide.ide.offers import refusal
from sygide.ide.views.feature import Views
from sygide.ide.views.numbers import short

GRAMMAR = """S -> NP VP, NP.n = VP.n, S.topic = NP.head;
NP -> NP:A and NP:B, NP.n = pl, NP.head.left = A.head, NP.head.right = B.head;
NP -> tea, NP.n = sg, NP.head = tea;
VP -> cool, VP.n = pl;
"""


@pytest.fixture
def project(tmp_path):
    root = tmp_path / "teas"
    root.mkdir()
    (root / "g.ratp").write_text(GRAMMAR)
    (root / "in.txt").write_text("tea and tea and tea cool\ntea cool\n")
    return root


async def seen(user, text):
    await user.until(lambda: text in user.screen_text())


@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
async def test_the_features_follow_the_selection_beside_the_tree_or_under_it(ide, size):
    async with ide(size=size) as user:
        views = user.bench.feature(Views)
        await seen(user, "topic")
        pane = views.aside.pane if size[0] > 80 else views.below
        await user.press("ctrl+t", "down", "down")
        await user.until(lambda: "NP “tea" in pane.lines[0])
        assert pane.region
        assert "Lists -D" not in user.screen_text()


async def test_readings_and_a_rejection_that_is_mended(ide):
    async with ide() as user:
        first = user.state.output
        await user.press("ctrl+t", "+")
        await seen(user, "Reading ‹ 2/2 ›")
        assert user.state.output != first
        assert "≠NP" in user.screen_text()
        await user.press(">")
        await seen(user, "no reading")
        await user.until(lambda: "Why" in (tabs := user.bench.feature(Views).tabs) and tabs["Why"].region)
        user.replace("VP.n = pl", "VP.n = sg")
        await user.press("ctrl+s")
        await seen(user, "✓ 1 reading")


async def test_a_line_of_the_chart_leads_to_its_step_and_source(ide):
    async with ide() as user:
        await seen(user, "Chart")
        await user.press("ctrl+t", "X", "down", "enter")
        await user.until(lambda: user.editor.cursor_location[0] == 2)
        assert user.state.moment.rule.name == "NP -> tea"


async def test_the_matrix_is_exported(ide, project):
    async with ide() as user:
        await seen(user, "topic")
        for ending in ("svg", "tex"):
            await user.bench.action_command(f"export_matrix_{ending}")
            await user.until((project / f"matrix-1.{ending}").exists)
            assert "topic" in (project / f"matrix-1.{ending}").read_text()


async def test_no_command_fails(ide):
    async with ide() as user:
        user.bench.controller.choose(Typed("tea cool"))
        await user.settle()
        assert refusal("network", user.state)
        for name in (it for it in COMMANDS if it not in ("quit", "close", "palette", "theme", "comment")):
            await user.bench.action_command(name)
            await user.settle()
            if user.app.screen is not user.bench:
                await user.press("escape")
            assert not [it for it in user.app._notifications if "bug" in it.message], name
            assert not user.state.problems, name


async def test_a_later_stage_takes_the_chosen_reading(ide, project):
    (project / "d.var").write_text("DEFINIT d.\n  DECLARE node. CHAINE: name. FIN node.\nFIN d.\n")
    (project / "t.telesi").write_text(
        "&REFER(d,t).\n&GRAMMAIRE.\n&ENTREE: g(I).\n"
        "  shout: X / X: name='cool' => X / X:X(name='COOL').\n--> %STOP.\n&FIN.\n"
    )
    async with ide(size=(160, 48)) as user:
        first = user.state.output
        await user.press("ctrl+t", "+")
        assert "COOL" in user.state.output != first
        assert not refusal("network", user.state)
        await user.press("A")
        await seen(user, "Features")
        await user.press("e", "down", "Y")
        origins = user.bench.feature(Inspection).origins
        await user.until(lambda: origins.lines or "No answer" in origins.empty)
        assert origins.lines, origins.empty
        await user.until(lambda: not user.bench.feature(Views).aside.display)


async def test_a_long_list_of_rules_starts_with_those_that_applied(ide, project):
    (project / "more.ratp").write_text("".join(f"VP -> w{rank};\n" for rank in range(2000)))
    async with ide() as user:
        assert len(user.state.run.counts) == 4
        assert ["*" in line for line in user.bench.counts.lines] == [True] * 4 + [False] * 2000


async def test_a_line_becomes_a_comment_and_back(ide):
    async with ide() as user:
        await user.press("f7")
        await user.until(lambda: user.editor.text == "% " + GRAMMAR)
        await user.press("f7")
        await user.until(lambda: user.editor.text == GRAMMAR)


def test_block_comments_and_long_numbers():
    assert toggled(["  a.", ""], "/*", "*/") == ["/*   a. */", ""]
    assert toggled(["/*   a. */"], "/*", "*/") == ["  a."]
    assert (short(1234), short(38 * 10**5000)) == ("1,234", "3.8×10^5001")
