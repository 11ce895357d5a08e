from sygide.debug.inputs import Sentence, Typed
from sygide.debug.requests import Run
from sygide.ide.inputs.sentences import SentenceChooser


def lines(pane):
    return [" ".join(line.split()) for line in pane.lines]


async def test_a_new_project_invites_typing_and_shows_the_text_under_it(ide, glosses):
    (glosses / "lines.txt").unlink()
    async with ide(glosses) as user:
        assert "Type a sentence, then Enter" in user.screen_text()
        await user.press(*"gatos", "enter")
        await user.until(lambda: "cats" in user.screen_text())
        bench = user.bench
        assert lines(bench.output) == ["cats"]
        assert bench.input.region.y < bench.output.region.y < bench.trees.region.y

        source = glosses / "en.dct"
        source.write_text(source.read_text().replace("form='cat'", "form='[b]'"))
        await user.output("[b]s\n")
        await user.until(lambda: "[b]s" in user.screen_text())


async def test_lines_are_edited_in_place_and_the_whole_text_is_offered(ide, glosses):
    async with ide(glosses) as user:
        await user.press("ctrl+l", "down")
        assert user.bench.input.field.text == "luna gato mar"
        await user.press("end", *" come", "enter")
        assert user.state.output == "cat eat\n"
        await user.press("ctrl+l")
        await user.asked(SentenceChooser)
        await user.until(lambda: "The whole text" in user.screen_text())
        await user.press("pageup", "enter")
        await user.output("cats eat cat\n")
        assert "all" in user.bench.input.heading.text


async def test_the_chosen_stage_outlasts_saves_and_inputs(ide, glosses):
    async with ide(glosses) as user:
        bench = user.bench
        await user.press("ctrl+t", "tab")
        assert bench.trees.views[1].has_focus
        await user.press("a")
        assert user.state.moment.description == "end of OPALE es"
        assert [view.has_focus for view in bench.trees.views] == [True]
        await user.press(">")
        assert list(user.state.moment.words.values()) == ["luna", "gato", "mar"]

        await user.pilot.click(bench.stages, offset=(bench.stages.text.index("TELESI"), 0))
        await user.settle()
        before = user.state.moment.run
        user.replace("(noun) -> (stem)", "(noun) -> (hush)")
        await user.press("ctrl+s")
        await user.until(lambda: user.state.moment.run != before)
        assert user.state.moment.description == "end of TELESI swap"
        assert user.editor.file.name == "es.opale"
        await user.press("e", "ctrl+r")
        assert user.state.moment.is_last


async def test_a_word_opens_its_search_whose_dead_end_is_told_in_full(ide, glosses):
    (glosses / "lines.txt").write_text("gato comes\n")
    async with ide(glosses) as user:
        bench = user.bench
        await user.press("ctrl+t", "a", "down", "down", "right", "enter")
        assert user.state.moment.description == "word 'comes' has no solution"
        await user.press("b")
        reason = "rule many refused: kind(EC)=noun fails: kind(EC) is verb"
        assert " ".join(lines(bench.explanation)) == f"{reason} es.opale:12"
        await user.until(lambda: "►many" in user.screen_text())
        assert [bench.trees.current.render_line(y).text.rstrip() for y in (0, 1, 5)] == [
            " comes",
            " └ open 'comes'",
            "         └ ►many ✗ kind(EC)=noun",
        ]
        assert [span.line for span, *_ in user.editor.marks] == [12]
        await user.press("down")
        assert " ".join(lines(bench.label)).startswith(reason)
        await user.press("K")
        assert (user.editor.file.name, user.editor.marks[0][0].line) == ("es.dch", 12)
        await user.press("W")
        assert user.state.moment.attempts.word == "gato"

        assert lines(bench.expansions)[0] == "cat in transfer"
        assert {"* stem ×2 in es", "many in es", "* single ×1 in en"} <= set(lines(bench.counts))


async def test_unknown_words_of_the_input_and_of_its_file(ide, glosses):
    async with ide(glosses) as user:
        pane = user.bench.unknown
        assert pane.engine.pid is None
        await user.press("ctrl+t", "?")
        await user.until(lambda: pane.census)
        assert lines(pane) == ["In this input none", "In lines.txt 2 words", "2 mar", "1 luna"]
        await user.press("?", "end", "enter")
        assert user.state.picked.input == Sentence("lines.txt", 1)
        assert lines(pane)[:3] == ["In this input 2 words", "1 luna", "1 mar"]
        assert "2 unknown" in user.bench.status.text

        source = glosses / "es.dch"
        source.write_text(source.read_text().replace("'sol' :", "'mar' :"))
        await user.until(lambda: lines(pane)[-2:] == ["1 luna", "1 sol"])


async def test_only_the_palette_lets_a_grammar_write(ide, glosses):
    (glosses / "sygide.toml").write_text(
        '[[stage]]\nkind = "opale"\ngrammar = "es"\n[[stage]]\nkind = "write_structure"\nfile = "kept.ptb"\n'
    )
    async with ide(glosses) as user:
        assert user.state.output
        assert not (glosses / "kept.ptb").exists()
        await user.bench.action_command("run_writing")
        await user.until(lambda: "kept.ptb" in user.state.build.files)
        assert "gatos" in (glosses / "kept.ptb").read_text()


async def test_many_stages_fit_the_strip_and_quick_keys_are_not_lost(ide, glosses):
    kinds = ["opale", *["telesi"] * 8, "agate"]
    (glosses / "sygide.toml").write_text("".join(f'[[stage]]\nkind = "{kind}"\n' for kind in kinds))
    async with ide(glosses) as user:
        for _ in range(4):
            user.bench.controller.shift_stage(1)
        await user.settle()
        assert user.bench.stages.text == " 1 2 swap 2  swap 3  swap 4 6 7 8 9 10 "


async def test_a_step_into_a_file_not_yet_open_scrolls_to_its_rule(ide, glosses):
    source = glosses / "en.agate"
    source.write_text(
        "/* A remark so long that it takes several rows of the editor. */\n" * 40 + source.read_text()
    )
    async with ide(glosses) as user:
        await user.press("ctrl+t", "b")
        await user.until(lambda: "single: //" in user.screen_text())


async def test_a_step_never_mixes_two_runs(ide, glosses):
    async with ide(glosses) as user:
        controller = user.bench.controller
        controller.choose(Typed("(s cat)"))
        await user.settle()
        await controller.engine.ask(Run(Typed("gato")))  # as when an answer is dropped, once its run is over
        await user.press("ctrl+t", "b")
        assert [stage.title for stage in user.state.run.stages] == ["TELESI", "AGATE"]
        assert user.state.moment.stage == 1
