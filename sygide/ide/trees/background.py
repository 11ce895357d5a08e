"""Laying out a large tree while the interface goes on."""

import asyncio
import gc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from sygide.core.pickling import no_collection
from sygide.ide.trees.drawing import Drawing
from sygide.ide.trees.uses import Uses

# One at a time, so that the drawings that are no longer wanted by their turn are never made.
_THREAD = ThreadPoolExecutor(1, "layout")


async def in_background(make: Callable[[], Drawing]) -> Drawing:
    return await asyncio.wrap_future(_THREAD.submit(_uncollected, make))


def _uncollected(make: Callable[[], Drawing]) -> Drawing:
    """The collector stops every thread while it looks through a layout, which has no cycles to find."""
    with no_collection():
        drawing = make()
        Uses.of(drawing.moment.snapshot)
        gc.freeze()
    return drawing
