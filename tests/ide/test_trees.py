import pytest

from sygide.ide.trees.variables import VariableChooser


def dimensions(project, count):
    (project / "sygide.toml").write_text(f"dimensions = {count}\n")


async def test_selecting_lights_up_the_label_in_every_dimension(ide, project):
    dimensions(project, 2)
    async with ide(size=(160, 48)) as user:
        first, second = user.bench.trees.views
        await user.press("ctrl+t", "down", "down", "right", "down")
        assert (first.selected, second.selected) == (3, None)
        assert second.lit_label == first.selected_label == second.drawing.tree.labels[2]
        assert [line.split() for line in user.bench.label.lines] == [
            ["label", "4", "on", "points", "[1]", "4", "[2]", "3"],
            ["w", "naps"],
            ["note", "·"],
        ]

        y, line = next(
            (y, second.render_line(y).text) for y in range(9) if "CAT" in second.render_line(y).text
        )
        await user.pilot.click(second, offset=(line.index("CAT"), y))
        await user.settle()
        assert (first.selected, second.selected) == (None, 1)


async def test_folding_turning_and_variables(ide):
    async with ide() as user:
        [view] = user.bench.trees.views
        await user.press("ctrl+t", "down", "down", "right", "f")
        assert "verb [+1]" in user.screen_text()
        assert view.drawing.layout.box(3) is None

        await user.press("r", "u", "right")
        assert [view.drawing.layout.box(point).y for point in range(4)] == [0, 0, 1, 1]

        await user.press("V")
        await user.asked(VariableChooser)
        await user.press("n", "enter")
        assert [variable.name for variable in view.drawing.options.variables] == ["w", "note"]
        assert "naps ·" in user.screen_text()


@pytest.mark.parametrize("size", [(80, 24), (4, 5)])
async def test_sixteen_dimensions_on_a_small_screen(ide, project, size):
    dimensions(project, 16)
    async with ide(size=size) as user:
        await user.press("ctrl+n", "n")
        assert [view.drawing.moment.step for view in user.bench.trees.views] == [user.state.moment.step] * 16


async def test_a_deep_tree_is_drawn(ide, project):
    (project / "in.ptb").write_text("(a " * 5000 + "cat" + ")" * 5000)
    async with ide() as user:
        [view] = user.bench.trees.views
        await user.press("ctrl+n", "n")
        await user.until(lambda: "►X:cat" in user.screen_text())
        assert len(view.drawing.tree.parents) == 5001


async def test_keys_meant_for_trees_that_are_not_there_yet_stay_out_of_the_editor(ide, project):
    grammar = (project / "tidy.telesi").read_text()
    (project / "tidy.telesi").write_text(grammar.replace("=>", "="))
    async with ide() as user:
        await user.press("ctrl+t", "f")
        assert user.editor.text == grammar.replace("=>", "=")
        (project / "tidy.telesi").write_text(grammar)
        await user.until(lambda: user.bench.trees.has_focus_within)


async def test_the_references_to_a_label_are_listed_a_few_hundred_at_a_time(ide, project):
    (project / "d.var").write_text("DEFINIT d. DECLARE node. CHAINE: w. REF: up. FIN node. FIN d.")
    rule = "link: X / X: (w='cat') & (up=0) => X / X:X(up=%ETIQUETTE('top'))."
    (project / "tidy.telesi").write_text(
        f"&REFER(d,tidy). &GRAMMAIRE. &ENTREE: g(U). {rule} --> %STOP. &FIN."
    )
    (project / "in.ptb").write_text(f"(s{' cat' * 300})")
    async with ide() as user:
        label, snapshot = user.bench.label, user.state.moment.snapshot
        label.show_label(snapshot, dict(snapshot.named)["top"])
        assert label.lines[-2:] == [" ← up of label 201 “cat”", " ← more…"]
        label.move_to(label.count)
        label.action_choose()
        assert label.lines[-1] == " ← up of label 301 “cat”"
        assert sum("←" in line for line in label.lines) == 300
