/** What the syntax around an expression says that it must be. */
import type { Analysis } from "../../project/workspace";
import type * as ast from "../../syntax/tree";
import { fullNameOf, meaningOf } from "../semantics/names";
import { scopeAlong } from "../semantics/sites";

export type Role = "value" | "type" | "exception" | "class" | "decorator" | "pattern" | "newName";

/** The role of the last node of a path from the module. */
export function roleOf(analysis: Analysis, path: readonly ast.Node[]): Role {
  if (isTypePosition(analysis, path)) return "type";
  const at = path.findLastIndex((node, i) => i < path.length - 1 && node.kind !== "Tuple" && node.kind !== "Starred");
  const [parent, child] = [path[at], path[at + 1]];
  switch (parent?.kind) {
    case "For":
    case "ComprehensionClause":
    case "Walrus":
      return child === parent.target ? "newName" : "value";
    case "With":
      return parent.items.some(({ target }) => target === child) ? "newName" : "value";
    case "ExceptHandler":
      return child === parent.target ? "newName" : "exception";
    case "Raise":
      return "exception";
    case "FunctionDef":
    case "ClassDef":
      return "decorator";
    case "Argument":
      return path[at - 1]?.kind === "ClassDef" && (parent.name?.text ?? "metaclass") === "metaclass"
        ? "class"
        : "value";
    case "CapturePattern":
      return parent.pattern ? "newName" : "pattern";
    case "StarPattern":
      return "newName";
    case "MappingPattern":
      return child === parent.rest ? "newName" : "value";
    case "ValuePattern":
    case "ClassPattern":
      return "pattern";
    default:
      return "value";
  }
}

/** Whether the last node of the path spells a type, so that a string there is an annotation in quotes. */
export function isTypePosition(analysis: Analysis, path: readonly ast.Node[]): boolean {
  const meaning = (node: ast.Expression) => meaningOf(analysis.checker, scopeAlong(analysis.file, path), node);
  for (let i = path.length - 1; i > 0; i--) {
    const [parent, child] = [path[i - 1], path[i]];
    switch (parent?.kind) {
      case "Parameter":
        return child === parent.annotation;
      case "AnnotatedAssign":
        if (child !== parent.value) return child === parent.annotation;
        return fullNameOf(analysis.checker, scopeAlong(analysis.file, path), parent.annotation) === "typing.TypeAlias";
      case "FunctionDef":
        return child === parent.returns;
      case "TypeAlias":
      case "TypeParameter":
        return child !== parent.name;
      case "Argument": {
        const call = path[i - 2];
        const isFirst = call?.kind === "Call" && call.args[0] === parent && child === parent.value;
        return isFirst && fullNameOf(analysis.checker, scopeAlong(analysis.file, path), call.callee) === "typing.cast";
      }
      case "Subscript": {
        if (child !== parent.index) break;
        const generic = meaning(parent.value);
        if (generic.kind !== "special") break;
        const isMetadata = child.kind === "Tuple" && path[i + 1] !== child.elements[0];
        return generic.form !== "Literal" && !(generic.form === "Annotated" && isMetadata);
      }
      case "Binary":
      case "Tuple":
      case "List":
      case "Starred":
      case "Attribute":
      case "String":
        break;
      default:
        return false;
    }
  }
  return false;
}
