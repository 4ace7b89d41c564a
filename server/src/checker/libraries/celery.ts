/** Celery: a task is called, and sent with `delay`, with the arguments of its function. */
import type { Overlay } from "./overlays/overlay";

/** The overloads of `task` and `shared_task`. A task with a `base` of its own may be called in any way. */
function decorator(name: string, receiver: string): string {
  return `
    @overload
    def ${name}(${receiver}*, base: Any, **options: Any) -> Callable[[Any], Any]: ...
    @overload
    def ${name}(${receiver}*, bind: Literal[True], **options: Any) -> Callable[[Callable[Concatenate[Any, P], R]], Task[Callable[P, R]]]: ...
    @overload
    def ${name}(${receiver}function: Callable[P, R], /) -> Task[Callable[P, R]]: ...
    @overload
    def ${name}(${receiver}*, bind: Literal[False] = ..., **options: Any) -> Callable[[Callable[P, R]], Task[Callable[P, R]]]: ...
    @overload
    def ${name}(${receiver}*args: Any, **options: Any) -> Any: ...`;
}

export const CELERY_OVERLAY: Overlay = {
  package: "celery",
  yieldsToStubs: true,
  stub: `
from collections.abc import Callable
from typing import Any, Concatenate, Generic, Literal, ParamSpec, TypeVar, overload
from celery.app.task import Task
from celery.result import AsyncResult

P = ParamSpec("P")
R = TypeVar("R")
Run = TypeVar("Run", covariant=True)

@overlay("celery.app.base.Celery")
class _Application:${decorator("task", "self, ")}

@overlay("celery.app")
class _Module:${decorator("shared_task", "")}

@overlay("celery.app.task.Task")
@closed
class _Task(Generic[Run]):
    name: str
    request: Any
    app: Any
    max_retries: Any
    __name__: str
    __wrapped__: Any
    def __call__(self: Task[Callable[P, R]], *args: P.args, **kwargs: P.kwargs) -> R: ...
    def delay(self: Task[Callable[P, Any]], *args: P.args, **kwargs: P.kwargs) -> AsyncResult: ...
    def apply_async(self) -> AsyncResult: ...
    def run(self) -> Any: ...
`,
};
