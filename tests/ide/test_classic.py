import shutil
from pathlib import Path

from sygide.ide.app import Ide
from sygide.ide.widgets.dialogs import Question
from tests.ide.conftest import User


async def test_a_classic_folder_runs_and_is_offered_a_manifest(ide, project):
    (project / "d.var").rename(project / "variables")
    (project / "tidy.telesi").rename(project / "rules [1].txt")
    async with ide() as user:
        await user.asked(Question)
        await user.press("down", "enter")
        await user.until(lambda: not user.state.build.recognised)
        await user.output("(s CAT (verb naps))\n")
    assert (
        project / "sygide.toml"
    ).read_text() == 'version = 1\n\n[files]\n"rules [[]1].txt" = "telesi"\n"variables" = "var"\n'


async def test_a_structure_file_opens_with_no_grammar(tmp_path):
    path = Path(shutil.copy(Path(__file__).parents[1] / "formats/fixtures/version-1.stx", tmp_path))
    async with Ide(path).run_test(size=(100, 40)) as pilot:
        user = User(pilot)
        await user.until(
            lambda: user.bench and user.bench.trees.current and user.bench.trees.has_focus_within
        )
        assert not user.state.problems
        await user.until(lambda: "craie" in user.screen_text())
