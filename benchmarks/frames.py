"""Frames of the real IDE, with no terminal, while moving about in very large trees."""

import asyncio
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from harness import agree, tell
from textual import events

from sygide.drawing.layout import Direction
from sygide.ide.app import Ide

POINTS, SCREEN, TARGET = 200_000, (160, 48), 50
VARIABLES = "DEFINIT d. DECLARE node. CHAINE: w. REF: link. FIN node. FIN d."
GRAMMAR = (
    "&REFER(d,mark). &GRAMMAIRE. &ENTREE: mark(U). see: X / X: w='end' => X / X:X(w='seen'). --> %STOP. &FIN."
)


def bushy(size: int, name: str = "end") -> str:
    if size == 1:
        return name
    shares = [share for rank in range(3) if (share := (size - 1 + rank) // 3)]
    return f"(n {' '.join([*(bushy(share, 'leaf') for share in shares[:-1]), bushy(shares[-1], name)])})"


SHAPES = {
    "deep": lambda: "(n " * (POINTS - 1) + "end" + ")" * (POINTS - 1),
    "wide": lambda: f"(n {'leaf ' * (POINTS - 2)}end)",
    "bushy": lambda: bushy(POINTS),
}


class User:
    def __init__(self, app: Ide) -> None:
        self.app = app

    @property
    def view(self):
        return self.app.workbench.trees.views[0]

    async def longest_freeze(self, is_over: Callable[[], object]) -> float:
        """The longest time, in milliseconds, for which a key would have gone unheard."""
        longest = 0.0
        async with asyncio.timeout(120):
            while not is_over():
                start = time.perf_counter()
                await asyncio.sleep(0.005)
                longest = max(longest, time.perf_counter() - start - 0.005)
        return 1000 * longest

    async def frame(self, key: str) -> float:
        """Milliseconds of processor time from a key to the whole screen's escape codes."""
        screen, start = self.app.screen, time.process_time()
        self.app.post_message(events.Key(key, key if len(key) == 1 else None))
        await asyncio.sleep(0.02)  # Textual paints 60 times a second.
        while any(node.message_queue_size for node in (self.app, screen, *screen.walk_children())):
            await asyncio.sleep(0.001)
        screen._compositor.render_full_update().render_segments(self.app.console)
        return 1000 * (time.process_time() - start)

    async def tour(self) -> list[float]:
        """Walk and scroll from the root, from the middle and from the marked point."""
        times, visited, view = [], set(), self.view
        arrows = ["down", "right", "right", "down", "left", "up", "up", "left"]
        for point in (0, POINTS // 2, POINTS - 1):
            view.select(point)
            await self.frame("shift+up")
            for key in (*arrows, *(f"shift+{arrow}" for arrow in arrows)):
                times.append(await self.frame(key))
                visited.add(view.selected)
            agree("the label pane", self.app.workbench.label.lines[0].split()[-1], str(view.selected + 1))
        agree("the arrows' moving the selection", len(visited) > 3, True)
        return times


async def explore(root: Path, shape: str) -> None:
    (root / "in.ptb").write_text(SHAPES[shape]())
    app = Ide(root)
    async with app.run_test(size=SCREEN):
        user = User(app)
        await user.longest_freeze(lambda: app.workbench and app.workbench.tabs.current)
        bench = app.workbench
        freezes = [await user.longest_freeze(lambda: bench.trees.views and user.view.drawing)]
        await user.longest_freeze(lambda: bench.controller.idle)
        await user.frame("ctrl+t")
        await user.frame("b")
        freezes.append(await user.longest_freeze(lambda: user.view.drawing.roles))
        agree("the tree on show", len(user.view.drawing.tree.parents), POINTS)
        for direction in Direction:
            if direction is not user.view.drawing.options.direction:
                bench.trees.turn()
            freezes.append(
                await user.longest_freeze(lambda way=direction: user.view.drawing.options.direction is way)
            )
            times = await user.tour()
            detail = f"median {statistics.median(times):.0f} ms"
            tell(
                f"slowest frame, {POINTS:,} points, {shape}, {direction.value}",
                max(times),
                TARGET,
                "ms",
                detail,
            )
        tell(f"longest freeze while it is drawn, {shape}", max(freezes), unit="ms")


def main(folder: Path) -> None:
    for name in ("CACHE", "CONFIG", "STATE", "DATA"):
        os.environ[f"XDG_{name}_HOME"] = str(folder / name)
    for shape in SHAPES:
        (root := folder / shape).mkdir()
        (root / "d.var").write_text(VARIABLES)
        (root / "mark.telesi").write_text(GRAMMAR)
        asyncio.run(explore(root, shape))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
