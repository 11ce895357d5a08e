"""Keeping drafts while the user types, and offering them back after a crash."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from sygide.core.diagnostics import SygideError
from sygide.core.names import listed
from sygide.ide.editing.drafts import Draft, DraftStore, digest, read_drafts
from sygide.ide.editing.tabs import EditorTabs
from sygide.ide.widgets.dialogs import Question

_PERIOD_SECONDS = 0.5


class Recovery:
    def __init__(self, root: Path, tabs: EditorTabs) -> None:
        self.store = DraftStore(root)
        self._tabs = tabs
        self._writer = ThreadPoolExecutor(1)  # so that writes keep their order
        self._task: asyncio.Task[None] | None = None
        self._is_due = self._has_failed = self._is_put_aside = False

    def keep_soon(self) -> None:
        """Steady typing does not put it off."""
        self._is_due = True
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._keep_while_due())

    async def put_aside(self) -> bool:
        """Whether the drafts are on disk. If so, they will outlast quitting."""
        self._has_failed = False  # A failure is to be told again.
        self._is_put_aside = await self.keep()
        return self._is_put_aside

    async def close(self) -> None:
        if self._task:
            self._task.cancel()
        await self.keep()
        self._writer.shutdown()
        self.store.close()

    async def offer(self) -> None:
        for path in self.store.abandoned():
            try:
                await self._offer(path)
            except SygideError as error:
                self._tabs.notify(error.diagnostic.message, severity="warning", markup=False)

    async def _offer(self, path: Path) -> None:
        drafts = read_drafts(path)
        if drafts.keys() & self._tabs.unsaved().keys():
            return  # They would cover a later draft, and so wait for another start.
        question = Question(
            "Unsaved edits were kept",
            f"sygide stopped before your edits to {listed(drafts)} were saved.",
            {
                "restore": "Put them back in the editor",
                "later": "Ask me next time",
                "drop": "Throw them away",
            },
        )
        answer = await self._tabs.app.push_screen_wait(question)
        if answer == "restore":
            restored = [self._restore(name, draft) for name, draft in drafts.items()]
            if await self.keep() and all(restored):
                self.store.forget(path)
        elif answer == "drop":
            self.store.forget(path)

    def _restore(self, name: str, draft: Draft) -> bool:
        editor = self._tabs.load(name, may_be_gone=True)
        if editor is None:
            return False
        editor.rewrite(draft.text)
        if editor.edited and digest(editor.file.data) != draft.base:
            editor.file.data, editor.disk_differs = b"", True  # Saving will then keep both texts.
        self._tabs.open(name)
        return True

    async def _keep_while_due(self) -> None:
        while self._is_due:
            await asyncio.sleep(_PERIOD_SECONDS)
            self._is_due = False
            if not await self.keep():
                self._is_due = True  # There may be room on the disk by then.

    async def keep(self) -> bool:
        """Whether the drafts are now on disk."""
        unsaved = {} if self._tabs.given_up and not self._is_put_aside else self._tabs.unsaved()
        edits = {name: (text, self._tabs.editors[name].file.data) for name, text in unsaved.items()}

        def write() -> None:
            self.store.keep({name: Draft(text, digest(data)) for name, (text, data) in edits.items()})

        try:
            await asyncio.get_running_loop().run_in_executor(self._writer, write)
        except SygideError as error:
            if not self._has_failed and self._tabs.is_attached:
                title = "Unsaved edits would not survive a crash"
                self._tabs.notify(error.diagnostic.message, title=title, severity="warning", markup=False)
            self._has_failed = True
            return False
        self._has_failed = False
        return True
