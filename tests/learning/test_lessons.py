import shutil
from pathlib import Path

import pytest

from sygide.core.diagnostics import SygideError
from sygide.workspace.build import Builder
from sygide.workspace.learning.lessons import LANGUAGES, find_lessons
from sygide.workspace.learning.progress import Progress, Record, key_of
from sygide.workspace.testing import Tester as SuiteTester
from sygide.workspace.testing import Verdict

FIXTURES = Path(__file__).parent / "fixtures"
OURS = find_lessons()


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FIXTURES / "lesson-1", tmp_path / "leçon")


@pytest.fixture
def progress(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    return Progress()


def verdicts(folder):
    build = Builder(folder).build()
    assert build.diagnostics == ()
    tester = SuiteTester(build)
    return [result.verdict for suite in tester.suites().values() for result in tester.run(suite)]


def change(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.mark.parametrize("lesson", OURS, ids=key_of)
def test_the_start_compiles_and_fails_and_the_solution_passes(lesson, tmp_path):
    at_start = verdicts(lesson.folder)
    assert len(at_start) >= 3
    assert Verdict.FAILED in at_start
    assert Verdict.ERROR not in at_start
    lesson.give(tmp_path, solved=True)
    assert verdicts(tmp_path) == [Verdict.PASSED] * len(at_start)


def test_there_are_twelve_lessons_in_both_languages():
    assert len(OURS) == 12
    for lesson in OURS:
        english, french = (lesson.wordings[code] for code in LANGUAGES)
        assert len(english.hints) == len(french.hints) >= 2
        assert english.text != french.text
        for text in (it for each in (english, french) for it in (each.text, each.task, *each.hints)):
            assert text.strip()
            assert text.count("`") % 2 == 0


def test_a_lesson_of_version_1_is_read_alone_or_in_a_folder(folder):
    (lesson,) = find_lessons(folder)
    assert (lesson.edit, lesson.solution) == (("rules.pale",), ("rules.pale",))
    assert lesson.wording("en").hints == ("Il finit par -aux.",)
    for name in ("10-b", "2-a"):
        shutil.copytree(folder, folder.parent / "course" / name)
    assert [it.folder.name for it in find_lessons(folder.parent / "course")] == ["2-a", "10-b"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 2", "1:1: error: this lesson needs a newer sygide"),
        ('["rules.pale"]', '["../rules.pale"]', "2:1: error: the lesson has no file '../rules.pale'"),
        ("hints =", "hint =", "12:1: error: unknown setting 'hint'"),
        ('["Il finit par -aux."]', "[3]", "12:1: error: each item of 'hints' must be a text"),
        ('"Le [b]pluriel"', '""', "4:2: error: [fr] needs a title"),
        ("[fr]", "[fr", "error: this is not valid TOML"),
    ],
)
def test_a_mistake_in_a_lesson_has_its_place(folder, call, old, new, message):
    change(folder / "lesson.toml", old, new)
    status, _, errors = call("learn leçon --check")
    assert status == 1
    assert errors.startswith("leçon/lesson.toml:")
    assert message in errors


@pytest.mark.parametrize(
    ("file", "old", "new", "status", "message"),
    [
        ("rules.pale", "plural", "many", 0, "1 lesson: no flaw"),
        ("rules.pale", "chevals", "chevaux", 1, "passes its checks before"),
        ("rules.pale", "==", "=", 1, "at the lesson's start"),
        ("solution/rules.pale", "chevaux", "chevau", 1, "the solution fails this check, with: (N chevau)"),
        ("checks.suite", "= (N chevaux)", "", 1, "this check has no goal"),
    ],
)
def test_a_teacher_can_check_a_lesson(folder, call, file, old, new, status, message):
    change(folder / file, old, new)
    found, _, errors = call("learn leçon --check")
    assert found == status
    assert message in errors


def test_wrong_calls(call):
    assert call("learn nowhere")[0] == 2
    assert "there is no lesson.toml" in call("learn .")[2]
    assert "need a terminal" in call("learn --lang fr")[2]


def test_the_copy_has_no_solution_and_nothing_from_outside(folder, progress):
    (folder.parent / "private.txt").write_text("mine")
    (folder / "link.txt").symlink_to(folder.parent / "private.txt")
    copy = progress.begin(find_lessons(folder)[0])
    assert sorted(path.name for path in copy.iterdir()) == ["checks.suite", "rules.pale", "sygide.toml"]


def test_work_is_kept_and_starting_again_puts_it_aside(folder, progress):
    (lesson,) = find_lessons(folder)
    for attempt in ("first", "second"):
        (progress.begin(lesson) / "rules.pale").write_text(attempt)
        progress.note(lesson, Record(True, 1))
        assert (progress.begin(lesson) / "rules.pale").read_text() == attempt
        assert (progress.start_again(lesson) / "rules.pale").read_text() == attempt
        assert progress.records() == {key_of(lesson): Record()}
    assert "chevals" in (progress.begin(lesson) / "rules.pale").read_text()
    assert len(list((progress.folder / "earlier").iterdir())) == 2


def test_progress_of_version_1_is_read_and_added_to(progress):
    progress.folder.mkdir(parents=True)
    shutil.copy(FIXTURES / "progress-1.json", progress.path)
    progress.note(OURS[2], Record(hints=2))
    assert progress.records() == {
        "01-labels": Record(done=True),
        "02-schemas": Record(hints=1),
        "03-order": Record(hints=2),
    }


@pytest.mark.parametrize(
    "text", ["", "[]", '{"version": 2}', '{"version": 1, "lessons": {"a": {"hints": "x"}}}']
)
def test_progress_that_cannot_be_read_is_left_alone(progress, text):
    progress.folder.mkdir(parents=True)
    progress.path.write_text(text)
    with pytest.raises(SygideError, match="progress"):
        progress.note(OURS[0], Record(done=True))
    assert progress.path.read_text() == text
