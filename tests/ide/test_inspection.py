from sygide.ide.inspection.feature import Inspection
from tests.support import VARIABLES, rules, write


def shows(pane, text):
    return any(text in " ".join(line.split()) for line in pane.lines)


async def test_a_word_of_the_output_leads_to_an_entry_and_its_moment(ide, glosses):
    async with ide(glosses) as user:
        pane = user.bench.feature(Inspection).origins
        await user.press("ctrl+t", "Y")
        await user.until(lambda: shows(pane, "why cats ?"))
        await user.press("enter")
        await user.until(lambda: shows(pane, "Why “cats”?"))
        await user.press("down", "down", "down")
        assert "entry 'cat'" in pane.lines[pane.cursor]
        await user.press("enter")
        await user.until(lambda: user.bench.tabs.cursor[:2] == ("en.dct", 4) and pane.has_focus)
        assert user.state.moment.description == "entry 'cat' read"
        await user.press("backspace")
        assert shows(pane, "Which word?")


async def test_a_lost_list_is_found_then_mended_as_one_types(ide, tmp_path):
    grammar = rules("r: S(C) / C: w='if' => T(C,*S<C,>*) / T:S; C:C(w='IF'; link=%ETIQUETTE('top')).")
    write(tmp_path / "lost", {"v.var": VARIABLES, "g.telesi": grammar, "in.ptb": "(s we if so)"})
    async with ide(tmp_path / "lost") as user:
        feature, label = user.bench.feature(Inspection), user.bench.label
        pane = feature.transfer
        await user.press("ctrl+t", "L")
        await user.until(lambda: shows(pane, "✗ r 1 tree, we"))
        await user.press("enter")
        await user.until(lambda: shows(pane, "list a is dropped: 1 tree, we"))

        await user.press("ctrl+t")
        user.bench.trees.views[0].select(1)
        await user.until(lambda: shows(label, "w if → IF"))
        label.focus()
        await user.press("down", "down", "enter")
        assert shows(label, "label 4 on no point") and shows(label, "← link of label 2 “IF”")
        await user.press("backspace", "down", "Y")
        await user.until(lambda: shows(feature.origins, "← rule r w='IF'"))
        await user.bench.action_command("registers")
        await user.until(lambda: shows(feature.store, "top"))

        await user.press("D", "ctrl+e")
        user.editor.move_cursor((2, 4))
        await user.until(lambda: shows(pane, "✗ list a, the children of S"))
        user.replace("T(C,", "T(*S<,C>*,C,")
        await user.until(lambda: shows(pane, "[a] C [c]"))
        assert not shows(pane, "dropped")
