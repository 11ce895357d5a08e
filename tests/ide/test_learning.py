from contextlib import asynccontextmanager
from pathlib import Path

import pytest

from sygide.ide.app import Ide
from sygide.ide.learning.course import Course
from sygide.ide.learning.words import usual_language
from sygide.ide.welcome import Welcome
from sygide.ide.widgets.dialogs import Question
from sygide.workspace.learning.lessons import find_lessons
from sygide.workspace.learning.progress import Progress, Record
from tests.ide.conftest import User


@pytest.fixture(autouse=True)
def newcomer(tmp_path, monkeypatch):
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(tmp_path / name))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")


@asynccontextmanager
async def course(lessons=(), language=None, size=(80, 24)):
    async with Ide(None, lessons=lessons, language=language).run_test(size=size) as pilot:
        yield User(pilot)


async def sees(user, *texts):
    await user.until(lambda: all(text in user.screen_text() for text in texts))


async def test_a_lesson_from_the_welcome_screen_to_its_end():
    async with course() as user:
        await user.asked(Welcome)
        await user.press("l")
        await sees(user, "0 of 12 done")
        await user.press("enter")
        await sees(user, "A tree is made of points", "To the exercise")
        await user.press("enter")
        await sees(user, "✗1", "≠Noun", "Goal", "Add a rule")

        await user.press("f8")
        await sees(user, "Hint 1/2")
        assert "Hint 2/2" not in user.screen_text()

        user.replace("--> %STOP.", "noun: X / X: name='Noun' => X / X:X(name='N')\n--> %STOP.")
        await sees(user, "^s to check your edits")
        await user.press("ctrl+s")
        await sees(user, "the grammar has errors", "Problems")
        user.replace("name='N')", "name='N').")
        await user.press("ctrl+s")
        await sees(user, "✓1  ✓2  ✓3", "Well done")
        assert Progress().records() == {"01-labels": Record(done=True, hints=1)}

        await user.press("f7", "ctrl+t")
        await user.output("(S (N otters) (V eat) (N fish))\n")
        await user.press("f12")
        assert (await user.asked(Course)).rows.cursor == 1
        await sees(user, "1 of 12 done")
        assert user.bench is None
        work = Progress().folder / "01-labels/rules.telesi"
        assert "noun:" in work.read_text()

        await user.press("up", "r")
        await user.asked(Question)
        await user.press("down", "enter")
        await sees(user, "0 of 12 done")
        assert not work.exists()


async def test_the_last_lesson_shows_its_three_files_at_once():
    async with course(find_lessons()[-1:], "fr", (160, 48)) as user:
        await user.asked(Course)
        await user.press("enter")
        await sees(user, "=> DONE", "== s(n, v)", "&FIN", "✓1  ✗2  ✗3", "Objectif", "À vous")
        await user.pilot.click(user.bench.tabs.editors["rules.pale"], offset=(10, 2))
        await user.until(lambda: user.editor.file.name == "rules.pale")
        user.replace("s(n, v)", "s(v, n)")
        await user.press("ctrl+s")
        await sees(user, "✓1  ✗2  ✓3")
        assert Progress().records() == {}


async def test_a_teachers_text_stays_text_and_the_solution_comes_last():
    async with course(find_lessons(Path(__file__).parents[1] / "learning/fixtures/lesson-1")) as user:
        await sees(user, "Le [b]pluriel")
        await user.press("enter")
        await sees(user, "≠chevals")
        await user.press("f8", "f8")
        await user.asked(Question)
        await user.press("down", "enter")
        await sees(user, "A solution", "x:cheval == x:chevaux")


async def test_the_language_is_the_locales_until_one_is_chosen(monkeypatch):
    assert usual_language() == "en"
    monkeypatch.setenv("LC_ALL", "fr_CA.UTF-8")
    async with course(find_lessons()) as user:
        await sees(user, "Arbres et étiquettes")
        await user.press("l")
        await sees(user, "Trees and labels")
    assert usual_language() == "en"
