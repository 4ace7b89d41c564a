/** pydantic's functions that stand for a type, and its decorators that change a function. */
import { propertyOf, UNKNOWN } from "../../../types/create";
import { eraseVariables } from "../../../types/substitute";
import type { FunctionType } from "../../../types/type";
import { argumentType, withType } from "../../calls/arguments";
import { bindArguments } from "../../calls/bind-arguments";
import { callType } from "../../calls/call";
import { inferInContext, typeOfAnnotation } from "../../declarations/annotations";
import { decoratorName } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { isAssignable } from "../../relations/assignable";
import type { Library } from "../library";
import { coerces } from "./coercion";
import { pydanticName } from "./settings";

/** `conint(gt=0)` is an `int` with conditions. The first argument of a collection's function is its item type. */
const CONSTRAINED = new Map([
  ["conint", "int"],
  ["confloat", "float"],
  ["constr", "str"],
  ["conbytes", "bytes"],
  ["condecimal", "decimal.Decimal"],
  ["condate", "datetime.date"],
  ["conlist", "list"],
  ["conset", "set"],
  ["confrozenset", "frozenset"],
]);

function isDecoratedBy(checker: Checker, { definition }: FunctionType, names: readonly string[]): boolean {
  return (
    definition?.wrappers.some((node) =>
      names.includes(pydanticName(decoratorName(checker, definition.binding.scope, node)) ?? ""),
    ) ?? false
  );
}

const VALIDATING = ["validate_call", "validate_arguments"];

export const PYDANTIC_FUNCTIONS: Library = {
  typeCall(callee) {
    const name = CONSTRAINED.get(pydanticName(callee) ?? "");
    if (!name) return undefined;
    return (context, { args }) => {
      const isCollection = name === "list" || name.endsWith("set");
      const [item] = isCollection
        ? args.filter((argument) => !argument.name || argument.name.text === "item_type")
        : [];
      for (const argument of args) if (argument !== item) inferInContext(context, argument.value);
      return context.checker.standard.instance(
        name,
        isCollection ? [item ? typeOfAnnotation(context, item.value) : UNKNOWN] : [],
      );
    };
  },
  decorated: (checker, _given, result) =>
    result.kind === "function" && !result.definition?.accessor && isDecoratedBy(checker, result, ["computed_field"])
      ? propertyOf(result, undefined, undefined)
      : undefined,
  call(body, node, callee, args, expected) {
    const { checker } = body;
    if (callee.kind !== "function" || !isDecoratedBy(checker, callee, VALIDATING)) return undefined;
    const { pairings } = bindArguments(checker, callee, args);
    const converted = args.map((argument) => {
      const wanted = eraseVariables(pairings.find((each) => each.argument === argument)?.parameter.type ?? UNKNOWN);
      const given = argumentType(body, argument, wanted);
      const isConverted =
        !isAssignable(checker, given, wanted) &&
        coerces({ checker, spellsNumbers: false, open: new Set() }, given, wanted);
      return isConverted ? withType(argument, wanted) : argument;
    });
    return callType(body, callee, converted, node, expected);
  },
};
