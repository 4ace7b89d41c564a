/** What supplies a parameter of a test or a fixture. */
import type { FunctionBinding, Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import type { Checker } from "../../engine/checker";
import { lastNameOf } from "../../project-index/kinds";
import { constantNames, elementsOf } from "../constants";
import { decoratorsOf } from "../dataclasses/options";
import { assignedValue, enclosingClasses, type Fixture, fixtureOf, fixturesNamed } from "./fixtures";

export type Supply =
  /** `parametrize`, `mock.patch` or a decorator such as hypothesis's `given`. */
  | { readonly kind: "decorator" }
  /** Absent when none has the name. */
  | { readonly kind: "fixture"; readonly fixture: Fixture | undefined };

export function isTest(checker: Checker, { node, scope }: FunctionBinding): boolean {
  return (
    node.name.text.startsWith("test") &&
    scope.kind !== "function" &&
    /(^|\.)(test\w*|\w+_test)$/.test(checker.fileOf(scope).moduleName)
  );
}

export function takesFixtures(checker: Checker, binding: FunctionBinding): boolean {
  return fixtureOf(checker, binding) !== undefined || isTest(checker, binding);
}

/** Absent for a parameter that pytest does not fill. */
export function supplyOf(checker: Checker, owner: FunctionBinding, parameter: ast.Parameter): Supply | undefined {
  const { defaultValue, mode, name } = parameter;
  if (defaultValue || mode === "variadic" || mode === "keywords" || !takesFixtures(checker, owner)) return undefined;
  const { scope, node } = owner;
  const isStatic = node.decorators.some((each) => lastNameOf(each) === "staticmethod");
  const position = node.parameters.indexOf(parameter) - (scope.kind === "class" && !isStatic ? 1 : 0);
  if (position < 0) return undefined;
  if (isTest(checker, owner) && isSuppliedByDecorator(checker, owner, name.text, position))
    return { kind: "decorator" };
  for (const fixture of fixturesNamed(checker, scope, name.text)) {
    // A fixture that names itself asks for the one that it overrides.
    if (fixture.binding.node !== node) return { kind: "fixture", fixture };
  }
  return { kind: "fixture", fixture: undefined };
}

/** The calls that decorate a test or its classes, or that stand in a `pytestmark` around it. */
export function marksOf(checker: Checker, { node, scope }: FunctionBinding): ast.Call[] {
  const classes = enclosingClasses(checker, scope);
  const listed = [scope.module, ...classes.map(({ bodyScope }) => bodyScope)].flatMap((each) => {
    const value = assignedValue(each, "pytestmark");
    return elementsOf(value) ?? value ?? [];
  });
  return [...node.decorators, ...classes.flatMap(decoratorsOf), ...listed].filter((mark) => mark.kind === "Call");
}

/** The argument of a `parametrize` that lists the names. */
export function namesArgumentOf({ callee, args }: ast.Call): ast.Expression | undefined {
  if (lastNameOf(callee) !== "parametrize") return undefined;
  return positionalArguments(args)[0] ?? keywordArgument(args, "argnames");
}

function isSuppliedByDecorator(checker: Checker, test: FunctionBinding, name: string, position: number): boolean {
  const { scope } = test;
  let patched = 0;
  for (const mark of marksOf(checker, test)) {
    const { callee, args } = mark;
    const called = lastNameOf(callee);
    const positional = positionalArguments(args);
    if (called === "parametrize") {
      const names = namesArgumentOf(mark);
      const isListed = (names && constantNames(checker, scope, names))?.includes(name) ?? true;
      if (isListed && !isIndirect(checker, scope, mark, name)) return true;
    } else if (called === "patch" || called === "object") {
      if (positional.length === (called === "patch" ? 1 : 2) && !keywordArgument(args, "new")) patched++;
    } else if (called === "given" && (positional.length > 0 || keywordArgument(args, name))) return true;
  }
  return position < patched;
}

/** The value then goes to the fixture of that name, and the test gets what the fixture makes of it. */
function isIndirect(checker: Checker, scope: Scope, { args }: ast.Call, name: string): boolean {
  const indirect = keywordArgument(args, "indirect");
  if (!indirect) return false;
  return (
    constantNames(checker, scope, indirect)?.includes(name) ??
    !(indirect.kind === "Constant" && indirect.value === "False")
  );
}
