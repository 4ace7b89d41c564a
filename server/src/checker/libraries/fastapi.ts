/** FastAPI needs no help with `Annotated[T, Depends(…)]`, which is `T`. This types `value=Depends(provider)`. */
import { UNKNOWN } from "../../types/create";
import { keywordArgument, positionalArguments } from "../declarations/call-syntax";
import { defaultInstance, enclosingScope } from "../declarations/classes";
import { fullNameOf, meaningOf } from "../declarations/meanings";
import type { Library } from "./library";
import type { Overlay } from "./overlays/overlay";
import { providedType } from "./providers";

const MARKERS = ["fastapi.param_functions.Depends", "fastapi.param_functions.Security"];

export const FASTAPI: Library = {
  parameterType(checker, { node: { defaultValue }, scope }) {
    if (defaultValue?.kind !== "Call") return undefined;
    const outer = enclosingScope(scope);
    if (!MARKERS.includes(fullNameOf(checker, outer, defaultValue.callee))) return undefined;
    const provider = positionalArguments(defaultValue.args)[0] ?? keywordArgument(defaultValue.args, "dependency");
    const meaning = provider && meaningOf(checker, outer, provider);
    if (meaning?.kind === "class") return defaultInstance(checker, meaning.cls);
    return meaning?.kind === "function" && meaning.binding.node.decorators.length === 0
      ? providedType(checker, meaning.binding)
      : UNKNOWN;
  },
};

/** A handler is called only with the class of exception that it is registered for. */
export const STARLETTE_OVERLAY: Overlay = {
  package: "starlette",
  stub: `
from collections.abc import Awaitable, Callable
from typing import Any, TypeVar
from starlette.responses import Response

Error = TypeVar("Error", bound=Exception)

@overlay("starlette.applications.Starlette")
class _Application:
    def add_exception_handler(
        self,
        exc_class_or_status_code: int | type[Error],
        handler: Callable[[Any, Error], Response | Awaitable[Response | None]],
    ) -> None: ...
`,
};
