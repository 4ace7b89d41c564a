/** Taipan sees through a helper that tests its argument. Other checkers must be told, by `TypeIs`. */
import { code } from "../../../diagnostics/wording";
import { annotationScopeOf, scopeOf } from "../../../scopes/binder";
import type { FunctionBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { docstringOf } from "../../../syntax/walk";
import { NONE } from "../../../types/create";
import { isDynamic, type Type } from "../../../types/type";
import { filterArms, unionOf, withoutNone } from "../../../types/union";
import { quotedIfNeeded, typeText } from "../../editing/annotation-text";
import { isNone } from "../../editing/blocks";
import { insertion, replacement } from "../../editing/layout";
import { importEdits, standardName, type Writer, writerAt } from "../../editing/name-text";
import { searchablePaths } from "../../navigation/search";
import { classOfValue, defaultInstance } from "../../semantics/classes";
import { definitionOf, hasReceiver } from "../../semantics/functions";
import { fullNameOf, meaningOf } from "../../semantics/names";
import { typeOfValue } from "../../semantics/types";
import type { View } from "../../semantics/view";
import { type Plan, type Refactoring, refuse } from "../refactoring";
import { endOfParameters, functionHeaderAt } from "./annotate";

export function declareTypeIs(view: View, span: ast.Span): Refactoring[] {
  const binding = functionHeaderAt(view, span.start);
  if (!binding) return [];
  const { node } = binding;
  const [only, other] = docstringOf(node.body) ? node.body.slice(1) : node.body;
  const subject = node.parameters[hasReceiver(definitionOf(view.checker, binding)) ? 1 : 0];
  const returnsBool = !node.returns || view.file.source.slice(node.returns) === "bool";
  if (only?.kind !== "Return" || !only.value || other || !subject || !returnsBool || node.isAsync) return [];
  const type = provenBy(view, binding, subject, only.value);
  const title = `Declare that ${code(node.name.text)} narrows its argument, with ${code("TypeIs")}`;
  return type ? [{ kind: "refactor.rewrite.typeIs", title, plans: () => plansFor(view, binding, type) }] : [];
}

/** The type that the parameter has exactly when the test holds. `TypeIs` promises both directions. */
function provenBy(
  view: View,
  binding: FunctionBinding,
  subject: ast.Parameter,
  test: ast.Expression,
): Type | undefined {
  const { checker } = view;
  const scope = scopeOf(binding.node, binding.scope);
  const isSubject = (node: ast.Expression | undefined): node is ast.Name =>
    node?.kind === "Name" && node.text === subject.name.text;
  const joined = (types: readonly (Type | undefined)[]): Type | undefined =>
    types.every((each) => each !== undefined) ? unionOf(types) : undefined;
  if (test.kind === "Logical" && test.operator === "or")
    return joined(test.operands.map((operand) => provenBy(view, binding, subject, operand)));
  if (test.kind === "Comparison" && isSubject(test.left) && test.links.length === 1 && isNone(test.links[0].right)) {
    const declared = typeOfValue(view, scope, test.left);
    const { operator } = test.links[0];
    return operator === "is" ? NONE : operator === "is not" && !isDynamic(declared) ? withoutNone(declared) : undefined;
  }
  if (test.kind !== "Call" || fullNameOf(checker, scope, test.callee) !== "isinstance") return undefined;
  const [value, classes] = test.args.map((each) => each.value);
  if (!isSubject(value) || !classes) return undefined;
  const declared = typeOfValue(view, scope, value);
  const instancesOf = (node: ast.Expression): Type | undefined => {
    if (node.kind === "Tuple") return joined(node.elements.map(instancesOf));
    if (node.kind === "Binary") return joined([node.left, node.right].map(instancesOf));
    const meaning = meaningOf(checker, scope, node);
    if (meaning.kind !== "class") return undefined;
    // The declared arm has the type arguments, which `isinstance` cannot name.
    const arms = filterArms(declared, (arm) => arm.kind !== "literal" && classOfValue(checker, arm) === meaning.cls);
    return arms.kind === "never" ? defaultInstance(checker, meaning.cls) : arms;
  };
  return instancesOf(classes);
}

function plansFor(view: View, { node, scope }: FunctionBinding, type: Type): Plan[] {
  const { workspace, file } = view;
  const writer = writerAt(view, annotationScopeOf(node, scope), node.start);
  const [form, proven] = [typeIsName(view, writer), typeText(writer, type)];
  if (proven === undefined) refuse("The type that it tests for cannot be written here.");
  const text = quotedIfNeeded(writer, `${form}[${proven}]`);
  const edit = node.returns
    ? replacement(node.returns, text)
    : insertion(endOfParameters(writer, node) ?? node.headerEnd - 1, ` -> ${text}`);
  const readers = searchablePaths(workspace).filter((path) => workspace.textOf(path)?.includes(node.name.text));
  return [{ changes: [{ path: file.path, edits: [...importEdits(writer), edit] }], readers, mends: true }];
}

function typeIsName({ project }: View, writer: Writer): string {
  const name =
    standardName(writer, "typing", "TypeIs") ??
    (project.dependsOn("typing_extensions") ? standardName(writer, "typing_extensions", "TypeIs") : undefined);
  return name ?? refuse("`TypeIs` needs Python 3.13, or `typing_extensions` among the project's dependencies.");
}
