import { bindModule, scopeOf } from "../../server/src/scopes/binder";
import { parse } from "../syntax/parsing";

export const TARGET = { version: 312, platform: "linux" };

export function bind(text) {
  return bindModule(parse(text).tree, TARGET, { isStub: false });
}

/** The scope of the class or function with this dotted name. */
export function scopeNamed(module, dottedName) {
  return dottedName
    .split(".")
    .reduce((scope, name) => scopeOf(scope.symbols.get(name).bindings[0].node, scope), module);
}

/** Each name with the lines of its bindings, as in `a:1,3 b:2`. */
export function linesOf(symbols, text) {
  const lineOf = (binding) => text.slice(0, binding.node.start).split("\n").length;
  return [...symbols.values()].map(({ name, bindings }) => `${name}:${bindings.map(lineOf).join()}`).join(" ");
}
