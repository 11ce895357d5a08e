from sygide.debug.inputs import Typed
from sygide.ide.feedback.differences import difference
from sygide.ide.feedback.feature import Feedback
from sygide.ide.widgets.dialogs import Question

SUITE = "> (s cat)\n= (s CAT)\n\n> (s dog)\n= (s CAT)\n\n> (s owl)\n\n> (s bee)\n"


async def test_a_save_shows_what_broke_and_keys_accept_it(ide, project):
    (project / "t.suite").write_text(SUITE)
    async with ide() as user:
        suite = user.bench.feature(Feedback).suite

        async def tally(text):
            await user.until(lambda: suite.tally().text.strip() == text)

        await tally("✗1 ?2")
        user.replace("w='cat'", "w='dog'")
        await user.press("ctrl+s")
        await tally("↓1 ↑1 ?2")
        await user.press("escape", "S", "S")
        assert [line.strip() for line in suite.lines[2:6]] == [
            "↓ broke  (s cat)",
            "- (s CAT)",
            "+ (s cat)",
            "↑ mended  (s dog)",
        ]
        await user.press("down", "down", "space")
        await user.output("(s cat)\n")
        assert user.state.picked.input == Typed("(s cat)")
        await user.press("equals_sign")
        await tally("?2")
        assert (project / "t.suite").read_text() == SUITE.replace("CAT", "cat", 1)
        await user.press("plus")
        await user.asked(Question)
        await user.press("down", "enter")
        await tally("✓4")


async def test_the_gutter_and_the_profile_count_each_rule(ide, project):
    (project / "t.suite").write_text(SUITE)
    async with ide(size=(160, 48)) as user:
        profile = user.bench.feature(Feedback).profile

        def gutter(rule):
            return next(line for line in user.screen_text().splitlines() if f"{rule}:" in line).split(rule)[0]

        def table():
            return [line.split()[1:4] for line in profile.lines[2:]]

        await user.until(lambda: "×1" in gutter("shout"))
        await user.press("escape", ">", ">")
        await user.until(lambda: "×2" in gutter("shout") and "·" in gutter("wrap"))
        assert profile.engine.pid is None
        await user.press("I", "I", "equals_sign")
        await user.until(table)
        assert table() == [["2", "2", "shout"]]  # No word is "naps", so `wrap` is not even tried.
        await user.press("equals_sign", "space")
        await user.until(lambda: profile.note == "4 cases")
        assert table() == [["1", "1", "shout"]]


def test_a_difference_picks_out_words_and_stays_short():
    rows = difference(("same", "the black cat"), ("same", "the white cat"), 40)
    assert [[it.text for it in row if it.style] for row in rows] == [["- ", "black"], ["+ ", "white"]]
    rows = difference(("a " * 5000 + "end",), ("a " * 5000 + "stop",), 40)
    assert len(rows) == 8
    assert rows[-1][-1].text == "stop"
