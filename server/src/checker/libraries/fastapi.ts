/** FastAPI needs no help with `Annotated[T, Depends(…)]`, which is `T`. This types `value=Depends(provider)`. */
import { UNKNOWN } from "../../types/create";
import { keywordArgument, positionalArguments } from "../declarations/call-syntax";
import { defaultInstance, enclosingScope } from "../declarations/classes";
import { fullNameOf, meaningOf } from "../declarations/meanings";
import type { Library } from "./library";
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
