import json
from itertools import combinations
from math import dist
from pathlib import Path

import pytest
from rich.color import Color

from sygide.core.diagnostics import SygideError
from sygide.ide.sharing.palette import nearest
from sygide.ide.sharing.picker import ThemePicker
from sygide.ide.sharing.settings import config_folder, read_settings, remember
from sygide.ide.themes import load_theme, styles_of, themes
from sygide.workspace.highlighting import ROLES

FIXTURES = Path(__file__).parent / "fixtures"
# Machado, Oliveira and Fernandes (2009), on linear RGB.
PROTANOPIA = ((0.152, 1.053, -0.205), (0.115, 0.786, 0.099), (-0.004, -0.048, 1.052))
DEUTERANOPIA = ((0.367, 0.861, -0.228), (0.280, 0.673, 0.047), (-0.012, 0.043, 0.969))
TRITANOPIA = ((1.256, -0.077, -0.179), (-0.078, 0.931, 0.148), (0.005, 0.691, 0.304))


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    monkeypatch.setenv("HOME", str(tmp_path))
    (config_folder() / "themes").mkdir(parents=True)
    return config_folder()


def mixed(weights, colour):
    linear = (
        it / 12.92 if it <= 0.04045 else ((it + 0.055) / 1.055) ** 2.4
        for it in colour.get_truecolor().normalized
    )
    return sum(weight * it for weight, it in zip(weights, linear, strict=True))


def contrast(*colours):
    darker, lighter = sorted(mixed((0.2126, 0.7152, 0.0722), colour) + 0.05 for colour in colours)
    return lighter / darker


@pytest.mark.parametrize("shown", [lambda colour: colour, nearest], ids=["true colour", "256 colours"])
@pytest.mark.parametrize("name", ["dark", "light", "colour-blind", "high-contrast"])
def test_every_style_can_be_read(name, shown):
    theme = themes()[name]
    ink, paper = Color.parse(theme.foreground), Color.parse(theme.surface)
    ratios = {
        key: contrast(shown(it.color or ink), shown(it.bgcolor or paper)) for key, it in theme.styles.items()
    }
    assert ratios.pop("tree.line") >= 3
    assert {key: it for key, it in ratios.items() if it < (7 if name == "high-contrast" else 4.5)} == {}
    assert len({shown(theme.styles[f"list.{number}"].bgcolor) for number in range(1, 7)}) == 6
    assert all(theme.styles[f"syntax.{role}"] for role in ROLES)


@pytest.mark.parametrize("sight", [PROTANOPIA, DEUTERANOPIA, TRITANOPIA])
def test_colour_blind_eyes_tell_the_marks_apart(sight):
    styles = themes()["colour-blind"].styles
    lists = [f"list.{number}" for number in range(1, 7)]
    for group in (
        lists,
        ["good", "bad"],
        ["tree.found", "tree.failed"],
        ["tree.matched", "tree.rewritten", "tree.new"],
    ):
        colours = {name: styles[name].bgcolor or styles[name].color for name in group}
        seen = {name: [max(0, mixed(row, it)) ** (1 / 2.2) for row in sight] for name, it in colours.items()}
        assert [(a, b) for a, b in combinations(seen, 2) if dist(seen[a], seen[b]) < 0.15] == []


def test_dark_backgrounds_stay_grey_in_256_colours():
    for name in ("background", "surface", "panel"):
        assert nearest(Color.parse(themes()["dark"].colours[name])).number >= 232


def test_a_version_1_theme_opens_and_gains_the_newer_styles():
    theme = load_theme(FIXTURES / "theme-1.toml")
    assert (theme.dark, str(theme.styles["syntax.comment"])) == (False, "italic #6d717b")
    assert theme.styles["list.3"] == themes()["light"].styles["list.3"]
    assert not theme.styles["no such style"]


def test_a_theme_extends_another():
    theme = load_theme(FIXTURES / "theme-2.toml")
    assert (theme.dark, theme.surface, theme.foreground) == (False, "#FFF8E7", "#000000")
    assert str(theme.styles["tree.new"]) == "bold #000000 on #ffd7af"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("version = 3", "1:1: error: 'version' must be 1 or 2"),
        ("version = 2\nextends = ['x']", "2:1: error: 'extends' must be dark, light"),
        ("version = 2\ndark = 'no'", "2:1: error: 'dark' must be true or false"),
        ("version = 2\ntree = 1", "2:1: error: 'tree' must be a section"),
        ("version = 2\n[trees]", "2:2: error: 'trees' is not part of a theme"),
        ("version = 2\n[tree]\nmached = 'red'", "3:1: error: 'tree.mached' is not part of a theme.*matched"),
        (
            "version = 2\n[colours]\nerror = 'red'\n[source]\nerror = 'rouge'",
            "5:1: error: 'source.error' must be a style",
        ),
        ("version = 1\n[colours]\npanel = 3", "3:1: error: 'colours.panel' must be a colour"),
        ("version = 2\nlist.1 = [1]", "2:6: error: 'list.1' must be a style"),
        ("version = 2\n[tree]\nnew = red", "3:7: error: this is not TOML"),
    ],
)
def test_a_mistake_names_its_file_line_and_field(tmp_path, text, expected):
    (tmp_path / "mine.toml").write_text(text)
    with pytest.raises(SygideError, match=f"mine.toml:{expected}"):
        load_theme(tmp_path / "mine.toml")


@pytest.mark.parametrize("text", ['{"version": 2}', "{", "[]"])
def test_settings_that_are_not_understood_are_left_alone(config, text):
    (config / "settings.json").write_text(text)
    with pytest.raises(SygideError, match=r"settings\.json:1:"):
        remember("theme", "light")
    assert (config / "settings.json").read_text() == text


async def test_picking_and_editing_a_theme(ide, config):
    mine = config / "themes/mon thème.toml"
    mine.write_text("version = 2\n[syntax]\nkeyword = '#010203'")
    (config / "themes/broken.toml").write_text("version = 2\n[tree]\nnew = 1")
    (config / "settings.json").write_bytes((FIXTURES / "settings-1.json").read_bytes())
    async with ide() as user:

        def inks():
            strips = user.app.screen._compositor.render_strips()
            return {it.style.color.name for strip in strips for it in strip if it.style and it.style.color}

        def told(words):
            return any(words in note.message for note in user.app._notifications)

        assert user.app.theme == "light"
        assert told("broken.toml:3:1: error: 'tree.new'")
        for last_key, kept in (("escape", "light"), ("enter", "mon thème")):
            await user.bench.action_command("theme")
            await user.asked(ThemePicker)
            await user.press("down", "down", "down")
            assert user.app.theme == "mon thème"
            await user.press(last_key)
            assert user.app.theme == read_settings()["theme"] == kept
        await user.until(lambda: "#010203" in inks())
        mine.write_text("version = 2\n[syntax]\nkeyword = 'bold #040506'")
        await user.until(lambda: "#040506" in inks())
        mine.write_text("version = 2\n[syntax]\nkeyword = 'gras'")
        await user.until(lambda: told("mon thème.toml:3:1"))
        assert str(styles_of(user.bench)["syntax.keyword"]) == "bold #040506"
        mine.unlink()
        await user.until(lambda: user.app.theme == "dark")
    assert json.loads((config / "settings.json").read_text()) == {"version": 1, "theme": "mon thème"}
