import json
import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from sygide.cli.main import main
from sygide.debug.page import writer
from tests.debug.pages import data_of
from tests.support import VARIABLES, rules, write

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync"
WRAP = "wrap: X(Y) / Y: w='naps'\n  => X(V(Y)) / V:(w='</script><b>')."


@pytest.fixture
def export(tmp_path, capsys):
    def exported(rule=WRAP, tree="(s <i>$cat naps)", *options, mode="U"):
        write(tmp_path, {"v.var": VARIABLES, "g.telesi": rules(rule, mode), "in.ptb": tree})
        status = main(["export", str(tmp_path), str(tmp_path / "in.ptb"), "--to", "html", *options])
        return status, *capsys.readouterr()

    return exported


def test_a_page_holds_the_run_and_nothing_of_the_machine(export, tmp_path):
    status, page, errors = export(WRAP, "(s <i>$cat naps)\n(s dog)", "--dimensions", "2")
    data = data_of(page)
    assert (status, "in.ptb:2:1: warning: a page holds one run" in errors) == (0, True)
    matched, applied = (step for step in data["steps"] if step["isRule"])
    assert matched["marks"] == [[0, 0, "X", "matched"], [0, 2, "Y", "matched"]]
    assert [0, 2, "V", "new"] in applied["marks"]
    assert len(applied["trees"]) == 2
    path, line, lines = data["excerpts"][applied["excerpt"]]
    assert (path, line, "\n".join("".join(text for text, _ in it) for it in lines)) == ("g.telesi", 3, WRAP)
    assert str(tmp_path) not in page + json.dumps(data)
    assert "<i>" not in page


def test_a_fault_ends_the_page(export):
    status, page, errors = export("split: X => X / X:X(n = 1 :- n(X)).", "(s)")
    assert status == 1
    assert "zero" in data_of(page)["fault"]
    assert "g.telesi:3:" in errors


@pytest.mark.parametrize(("limit", "what"), [("MOST_STEPS", "steps"), ("MOST_POINTS", "points")])
def test_too_large_a_run_is_refused(export, monkeypatch, limit, what):
    monkeypatch.setattr(writer, limit, 5)
    status, page, errors = export()
    assert (status, page, f"too many {what} for a page" in errors) == (1, "", True)


def test_an_endless_run_is_cut_short(export):
    status, page, errors = export("count: X => X / X:X(n = n(X) + 1).", "(s)", mode="I")
    assert (status, page, errors.count("holds 20,000 steps")) == (1, "", 1)


def test_a_text_project_shows_its_stages_and_searches(capsys):
    assert (
        main(
            [
                "export",
                str(Path(__file__).parent / "fixtures/glosses"),
                str(Path(__file__).parent / "fixtures/glosses/lines.txt"),
            ]
        )
        == 0
    )
    data = data_of(capsys.readouterr().out)
    assert [title for title, *_ in data["stages"]] == ["OPALE", "TELESI", "AGATE"]
    assert {step["stage"] for step in data["steps"] if step["word"]} == {0, 2}
    assert data["steps"][data["stages"][-1][2]]["text"] == data["output"]


class Tab:
    """Speaks Chromium's debugging protocol, over its pipes."""

    def __init__(self, process):
        self.process, self.calls, self.session = process, 0, {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)

    def call(self, method, **params):
        self.calls += 1
        message = {"id": self.calls, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        return self.until(lambda answer: answer.get("id") == self.calls)["result"]

    def until(self, wanted):
        while not wanted(answer := json.loads(b"".join(iter(self._byte, b"\0")))):
            pass
        return answer

    def _byte(self):
        byte = self.process.stdout.read(1)
        assert byte, "Chromium has stopped"
        return byte

    def open(self, path):
        self.call("Page.enable")
        self.call("Page.navigate", url=path.as_uri())
        while self.value("typeof ready") != "object":
            self.until(lambda answer: answer.get("method") == "Page.loadEventFired")
        self.value("ready")

    def value(self, expression):
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)[
            "result"
        ].get("value")

    def texts(self, selector):
        return self.value(f"[...document.querySelectorAll({selector!r})].map(it => it.textContent)")

    def press(self, *keys):
        for key in keys:
            self.call("Input.dispatchKeyEvent", type="keyDown", key=key)

    def click(self, selector):
        place = self.value(
            f"(box => ({{x: box.x + 9, y: box.y + 9}}))(document.querySelector({selector!r}).getBoundingClientRect())"
        )
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **place)


@contextmanager
def browser(profile):
    flags = [
        *FLAGS.split(),
        "--window-size=1400,900",
        "--remote-debugging-pipe",
        f"--user-data-dir={profile}",
    ]
    flags += ["--no-sandbox"] * (os.geteuid() == 0)
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", CHROMIUM, *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        try:
            yield Tab(process)
        finally:
            process.terminate()


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_the_page_steps_both_ways_in_a_browser(export, tmp_path):
    (tmp_path / "run.html").write_text(export()[1], encoding="utf-8")
    with browser(tmp_path / "profile") as tab:
        tab.open(tmp_path / "run.html")
        assert tab.texts("svg text") == ["s", "<i>$cat", "naps"]
        tab.press("ArrowDown")
        assert (tab.texts("#says"), tab.texts("svg .name")) == (["rule wrap matches"], ["►X", "►Y"])
        assert "w='</script><b>'" in tab.texts("#source")[0]
        tab.press("ArrowRight")
        assert tab.texts("svg .new text") == ["</script><b>", "+V"]
        tab.click("svg .new rect")
        assert tab.texts("#label") == ["Point 3, label 3: w = </script><b>"]
        tab.click("#previous")
        assert tab.texts("#trace [aria-current]") == ["rule wrap matches"]
        tab.press("End", "ArrowRight")
        assert tab.texts("#says") == ["result"]
        tab.click("#start")
        assert tab.texts("svg text") == ["s", "<i>$cat", "naps"]
        assert tab.texts("b, i") == []
