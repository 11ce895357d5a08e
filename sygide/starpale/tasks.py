"""Recursion as deep as a user's tree, on a stack of our own."""

from collections.abc import Generator
from typing import Any, TypeVar

T = TypeVar("T")
Task = Generator[Any, Any, T]  # It yields the tasks that it calls, and is sent their results.


def finish(task: Task[T]) -> T:
    stack: list[Task[Any]] = [task]
    result: Any = None
    raised: Exception | None = None
    while stack:
        try:
            called = stack[-1].throw(raised.with_traceback(None)) if raised else stack[-1].send(result)
        except StopIteration as stop:
            stack.pop()
            result, raised = stop.value, None
        except Exception as error:
            stack.pop()
            if not stack:
                raise
            raised = error
        else:
            stack.append(called)
            result = raised = None
    value: T = result
    return value
