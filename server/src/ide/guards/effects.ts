/** What evaluating an expression can do, and what can change its value. When in doubt, the answer is the cautious one. */
import type { Member } from "../../checker/members/members";
import { lookupName } from "../../scopes/lookup";
import type { Binding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { docstringOf, forEachChild } from "../../syntax/walk";
import type { Type } from "../../types/type";
import { armsOf, withoutNone } from "../../types/union";
import { knownCallee } from "../semantics/calls";
import { memberOf, memberType } from "../semantics/members";
import { tupleShapeOf, typedDictShape } from "../semantics/relations";
import { statementOf, type TracedSite } from "./site";

/** Functions of the standard library that change nothing, and call nothing of the user's that would. */
const HARMLESS_CALLS = new RegExp(
  `^(${[
    "len|isinstance|issubclass|callable|repr|str|int|float|bool|abs|round|type|id|range|super|typing.cast",
    "str.(?!join)\\w+|dict.get|os.getenv|re(.Pattern)?.(search|match|fullmatch)|re.Match.group|(posix|nt)path.\\w+",
    "time.(time|monotonic|perf_counter)|datetime.date(time)?.(now|today)",
  ]
    .join("|")
    .replaceAll(".", "\\.")})$`,
);

/** Whether running the expression may change anything. Operators are taken not to. */
export function hasEffects(site: TracedSite, node: ast.Node): boolean {
  switch (node.kind) {
    case "Lambda":
      return node.parameters.some((parameter) => hasEffects(site, parameter));
    case "Await":
    case "Yield":
    case "YieldFrom":
    case "Walrus":
    case "Comprehension":
      return true;
    case "Starred":
      return !isPlainContainer(site, node.value);
    case "Argument":
      if (node.star && !isPlainContainer(site, node.value)) return true;
      break;
    case "Call": {
      const callee = site.trace.types.get(node.callee);
      if (!callee || !HARMLESS_CALLS.test(knownCallee(callee))) return true;
      break;
    }
    case "Attribute":
      if (node.name.text !== "__class__" && membersAt(site, node).some((member) => runsCode(site, member))) return true;
      break;
    case "Subscript":
      if (!isPlainContainer(site, node.value)) return true;
      break;
  }
  let found = false;
  forEachChild(node, (child) => (found ||= hasEffects(site, child)));
  return found;
}

function armsAt({ trace }: TracedSite, node: ast.Expression): readonly Type[] {
  const type = trace.types.get(node);
  return type ? armsOf(withoutNone(type)) : [];
}

function membersAt(site: TracedSite, node: ast.Attribute): Member[] {
  return armsAt(site, node.value).flatMap((arm) => memberOf(site.analysis.checker, arm, node.name.text) ?? []);
}

/** A stub declares plain fields as properties, to say that they are read-only. */
function runsCode({ analysis: { checker } }: TracedSite, { accessor, declaration, symbol, type }: Member): boolean {
  if (accessor) return !checker.fileOf(accessor.binding.scope).isStub && !isPlainGetter(accessor.binding.node);
  const stored = declaration && memberType(checker, declaration);
  const getter = stored?.kind === "instance" ? memberOf(checker, stored, "__get__")?.declaration : undefined;
  if (getter) return !checker.fileOf(getter.owner.outerScope).isStub;
  return !declaration && !symbol && type.kind !== "unknown" && type.kind !== "any" && type.kind !== "module";
}

/** A getter that only hands over a private attribute. A public one may be another property. */
function isPlainGetter({ body, decorators }: ast.FunctionDef): boolean {
  const [only, other] = docstringOf(body) ? body.slice(1) : body;
  const value = only?.kind === "Return" && !other && decorators.length === 1 ? only.value : undefined;
  return value?.kind === "Attribute" && value.value.kind === "Name" && value.name.text.startsWith("_");
}

/** Reading its items runs none of the user's code, and uses nothing up. */
function isPlainContainer(site: TracedSite, node: ast.Expression): boolean {
  const { checker } = site.analysis;
  const isPlain = (arm: Type): boolean =>
    arm.kind === "paramSpecPart" ||
    arm.kind === "literal" ||
    tupleShapeOf(checker, arm) !== undefined ||
    typedDictShape(checker, arm) !== undefined ||
    (arm.kind === "instance" &&
      /^(list|dict|set|str|bytes|collections\.(OrderedDict|deque)|typing\.(Mutable)?(Sequence|Mapping))$/.test(
        arm.cls.known,
      ));
  return armsAt(site, node).every(isPlain);
}

/** Whether the expression can be written a second time: it does nothing, and a check on it narrows it. */
export function isRepeatable(site: TracedSite, node: ast.Expression): boolean {
  return isPlace(node) && !hasEffects(site, node) && !/[\r\n]/.test(site.analysis.file.source.slice(node));
}

function isPlace(node: ast.Expression): boolean {
  if (node.kind === "Attribute") return isPlace(node.value);
  if (node.kind !== "Subscript") return node.kind === "Name";
  const index = node.index.kind === "Unary" ? node.index.operand : node.index;
  return isPlace(node.value) && (index.kind === "String" || index.kind === "Number" || isPlace(node.index));
}

/** Whether the expression has the same value whatever is called before it. */
export function isStable(site: TracedSite, node: ast.Node): boolean {
  switch (node.kind) {
    case "Constant":
    case "Number":
    case "String":
      return true;
    case "Name":
      return isStableName(site, node);
    case "Lambda":
      return node.parameters.every(({ defaultValue }) => !defaultValue || isStable(site, defaultValue));
    case "Tuple":
    case "List":
      return node.elements.every((element) => isStable(site, element));
    case "Dict":
      return node.entries.length === 0;
    case "Unary":
      return node.operand.kind === "Number";
    case "Binary":
      return [node.left, node.right].every((operand) => isStableScalar(site, operand));
    case "FormattedString":
      return node.fields.every((field) => isStableScalar(site, field));
    case "Attribute":
      return isStable(site, node.value) && isFixedMember(site, node);
    case "Call":
      return node.callee.kind === "Name" && node.callee.text === "super" && node.args.length === 0;
    default:
      return false;
  }
}

/** Stable, and immutable too, so that what is worked out from it is stable. */
export function isStableScalar(site: TracedSite, node: ast.Expression): boolean {
  const isScalar = (arm: Type): boolean =>
    arm.kind === "literal" ||
    arm.kind === "literalString" ||
    (arm.kind === "instance" && /^(str|bytes|int|float|bool)$/.test(arm.cls.known));
  return isStable(site, node) && armsAt(site, node).every(isScalar);
}

/** No other function rebinds it, by `global` or `nonlocal`, and no `:=` of this statement does. */
function isStableName(site: TracedSite, node: ast.Name): boolean {
  const symbol = lookupName(site.scope, node.text);
  const statement = statementOf(site);
  const isMoving = (binding: Binding): boolean =>
    (binding.scope !== symbol?.scope && binding.scope.kind === "function") ||
    (binding.kind === "variable" &&
      binding.statement === statement &&
      binding.value !== undefined &&
      !(statement.kind === "Assign" && binding.value === statement.value) &&
      !(statement.kind === "AnnotatedAssign" && binding.value === statement.value));
  return !symbol?.bindings.some(isMoving);
}

/** A method, a class, a module, or an attribute that only the constructor assigns. */
export function isFixedMember(site: TracedSite, node: ast.Attribute): boolean {
  const type = site.trace.types.get(node);
  const parent = site.ancestors.find((outer) => outer.kind === "Call" && outer.callee === node);
  if (type?.kind === "module" || (parent && (type?.kind === "unknown" || type?.kind === "any"))) return true;
  const isDefinition = ({ kind }: Binding): boolean => kind === "function" || kind === "class";
  const members = membersAt(site, node);
  return (
    members.length > 0 &&
    members.every(({ accessor, declaration, symbol }) => {
      const bindings = [declaration?.symbol, declaration?.attribute, symbol].flatMap((each) => each?.bindings ?? []);
      if (accessor || bindings.length === 0) return false;
      return bindings.every(isDefinition) || (bindings.every(isInConstructor) && !isAssignedOutside(site, node));
    })
  );
}

function isInConstructor({ scope: { node } }: Binding): boolean {
  return node.kind === "ClassDef" || (node.kind === "FunctionDef" && node.name.text === "__init__");
}

/** Whether the file assigns an attribute of this name through anything but `self`. */
function isAssignedOutside({ analysis }: TracedSite, { name }: ast.Attribute): boolean {
  return new RegExp(`(?<!\\bself)\\.${name.text}\\s*([-+*/|&]?=[^=]|,.*[^=]=[^=])`).test(analysis.file.source.text);
}
