/** The decorators of `typing` that mean something only on some kinds of definition. */
import type * as ast from "../../syntax/tree";
import { decoratorName } from "../declarations/meanings";
import { type Body, report } from "../engine/body";

export type Decorated = "function" | "method" | "class" | "protocol" | "typedDict";

const PLACES: ReadonlyMap<string, { readonly allowed: readonly Decorated[]; readonly place: string }> = new Map([
  ["typing.final", { allowed: ["method", "class", "protocol", "typedDict"], place: "a class or a method" }],
  ["typing.disjoint_base", { allowed: ["class"], place: "a class that is neither a protocol nor a TypedDict" }],
  ["typing.runtime_checkable", { allowed: ["protocol"], place: "a class that has `Protocol` among its bases" }],
]);

export function checkDecoratorPlaces(body: Body, node: ast.FunctionDef | ast.ClassDef, decorated: Decorated): void {
  for (const decorator of node.decorators) {
    const fullName = decoratorName(body.checker, body.scope, decorator);
    const rule = PLACES.get(fullName);
    if (rule && !rule.allowed.includes(decorated))
      report(body, "misplacedDecorator", decorator, { name: fullName.slice("typing.".length), place: rule.place });
  }
}
