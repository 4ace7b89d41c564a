import { assignedAttributes } from "../../scopes/attributes";
import { enclosingClassScope, lookupName } from "../../scopes/lookup";
import type { VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import { isInstanceOf, type Type } from "../../types/type";
import { needsContext } from "../calls/attempts";
import { withContents } from "../containers/contents";
import { isNewContainer } from "../containers/uses";
import { contextIn, hasQualifier, qualifiedAnnotation } from "../declarations/annotations";
import { isEllipsis } from "../declarations/call-syntax";
import { meaningOfBinding } from "../declarations/meanings";
import { annotationOf, bindingType, declaredBinding } from "../declarations/symbols";
import { applyEffects } from "../effects/after-call";
import { type Body, withOutput } from "../engine/body";
import { infer } from "../expressions/infer";
import { operandHint, operationType } from "../expressions/operators";
import { placeOf } from "../flow/places";
import { hooks } from "../libraries/registry";
import { assignOutcomes } from "../narrowing/kept-conditions";
import { isAssignable } from "../relations/assignable";
import { runRules } from "../rules/registry";
import { assignTo, expectedTypeOf, narrowOnAssignment, store } from "./assignments";
import { deleteAttribute, deleteItem } from "./member-targets";

function bindingAt({ scope }: Body, target: ast.Expression): VariableBinding | undefined {
  const bindings = target.kind === "Name" ? lookupName(scope, target.text)?.bindings : undefined;
  return bindings?.find((binding): binding is VariableBinding => binding.node === target);
}

/** The same for `self.name` too. */
function ownBindingAt(body: Body, target: ast.Expression): VariableBinding | undefined {
  if (target.kind !== "Attribute") return bindingAt(body, target);
  const owner = enclosingClassScope(body.scope);
  const bindings = owner && assignedAttributes(owner).get(target.name.text)?.bindings;
  return bindings?.find((binding): binding is VariableBinding => binding.node === target);
}

function hintFor(body: Body, target: ast.Expression, value: ast.Expression): Type | undefined {
  return body.trace || needsContext(value) ? expectedTypeOf(body, target) : undefined;
}

export function runAssign(body: Body, { targets, value, typeComment }: ast.Assign): void {
  const [first] = targets;
  if (!first || (isEllipsis(value) && body.file.isStub))
    return targets.forEach((target) => store(body, target, UNKNOWN, value));
  if (typeComment && body.findings) {
    const context = { ...contextIn(body), isDeferred: true };
    for (const annotation of typeComment.kind === "Tuple" ? typeComment.elements : [typeComment])
      qualifiedAnnotation(context, annotation);
  }
  // Before variable annotations, `x = None  # type: T` was the way to declare without assigning.
  if (typeComment && value.kind === "Constant" && (value.value === "None" || value.value === "...")) {
    return targets.forEach((target) => store(body, target, expectedTypeOf(body, target) ?? infer(body, value), value));
  }
  if (targets.length === 1 && first.kind === "Name" && assignOutcomes(body, first, value)) return;
  const hint = hintFor(body, first, value);
  const made = infer(body, value, hint);
  applyEffects(body, value);
  const container = !hint && isNewContainer(value) ? ownBindingAt(body, first) : undefined;
  const type = container ? withContents(body.checker, container, made) : made;
  const source =
    first.kind === "Name" && type.kind === "union" && value.kind !== "Name"
      ? placeOf(body, value, "create")
      : undefined;
  const sourceVersion = source && body.flow.versionOf(source);
  for (const target of targets) assignTo(body, target, type, value);
  const copy = source && placeOf(body, first, "existing")?.fact;
  if (copy && sourceVersion !== undefined)
    (body.flow.copies ??= new Map()).set(copy.version, { reference: value, place: source, version: sourceVersion });
  if (type.kind === "never" && value.kind === "Call" && body.flow.reach === "reachable" && !body.flow.loop)
    body.flow.reach = "impossible";
  const binding = body.findings && targets.length === 1 && mayDeclare(value) ? bindingAt(body, first) : undefined;
  if (binding) runRules(body, "declaration", binding);
}

function mayDeclare({ kind }: ast.Expression): boolean {
  return kind === "Call" || kind === "Subscript" || kind === "Binary";
}

export function runAnnotatedAssign(body: Body, node: ast.AnnotatedAssign): void {
  const { checker } = body;
  const { target, value } = node;
  const binding = bindingAt(body, target);
  const annotation =
    binding && !body.findings ? annotationOf(checker, binding) : qualifiedAnnotation(contextIn(body), node.annotation);
  runRules(body, "annotatedVariable", node, annotation);
  const meaning = binding && hasQualifier(annotation, "TypeAlias") ? meaningOfBinding(checker, binding) : undefined;
  if (binding && meaning?.kind === "alias") {
    runRules(body, "alias", meaning.alias);
    return store(body, target, bindingType(checker, binding), value);
  }
  const { type: declared } = annotation;
  if (!value) {
    if (target.kind === "Attribute") infer(body, target.value);
    if (declared) body.trace?.types.set(target, declared);
    return;
  }
  if (isEllipsis(value) && (body.file.isStub || body.home.kind === "class"))
    return store(body, target, declared ?? UNKNOWN, value);
  const type = infer(body, value, declared);
  applyEffects(body, value);
  if (binding && declared && hooks().isFieldDefault.some((hook) => hook(body, binding, type)))
    return store(body, target, declared, value);
  // A second annotation of a name speaks for its own statement.
  if (binding && declared && declaredBinding(binding.symbol) !== binding && isAssignable(checker, type, declared)) {
    body.observer?.onAssign?.(target, type);
    return store(body, target, narrowOnAssignment(checker, declared, type, true), value);
  }
  assignTo(body, target, type, value);
  if (binding && value.kind === "Call") runRules(body, "declaration", binding);
}

export function runAugmentedAssign(body: Body, node: ast.AugmentedAssign): void {
  const { target, operator, value } = node;
  const reported = body.findings?.length ?? 0;
  const left = infer(body, target);
  const isList = isInstanceOf(left, "list") && left.kind === "instance" && operator === "+";
  const right = infer(
    body,
    value,
    isList ? body.checker.standard.instance("typing.Iterable", left.args) : operandHint(body, left, value, operator),
  );
  const type = operationType(body, `${operator}=`, { node: target, type: left }, { node: value, type: right }, node);
  // The target is evaluated once, and a fault in reading it is not also one in writing it.
  const { findings } = body;
  const isFaulty = findings?.slice(reported).some((finding) => !finding.kind.startsWith("deprecated"));
  withOutput(body, { findings: isFaulty ? [] : findings, trace: undefined }, () =>
    assignTo(body, target, type, undefined),
  );
}

export function runDelete(body: Body, node: ast.Delete): void {
  const remove = (target: ast.Expression): void => {
    if (target.kind === "Attribute") return deleteAttribute(body, target);
    if (target.kind === "Subscript") return deleteItem(body, target);
    if (target.kind === "Tuple" || target.kind === "List") return target.elements.forEach(remove);
    infer(body, target);
    const place = placeOf(body, target, "create");
    if (place) body.flow.unbind(place, target);
  };
  node.targets.forEach(remove);
}
