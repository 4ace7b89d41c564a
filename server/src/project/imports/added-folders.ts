/** The folders that a file puts on `sys.path`, worked out from its syntax. */
import path from "node:path";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";

export interface AddedFolders {
  /** Inserted ahead of everything else, in the order in which Python searches them. */
  readonly first: readonly string[];
  readonly last: readonly string[];
}

/** The paths that names stand for, `__file__` among them. */
type PathVariables = Map<string, string | undefined>;

export const mayAddFolders = (text: string): boolean => /\bsys\.path\b|\baddsitedir\b/.test(text);

/** A relative path depends on where the program is started, so it is taken from the file's folder and from `root`. */
export function addedFoldersOf(tree: ast.ModuleNode, file: string, root: string): AddedFolders {
  const nodes: ast.Node[] = [];
  forEachNode(tree, (node) => {
    if (["Assign", "AnnotatedAssign", "AugmentedAssign", "Call"].includes(node.kind)) nodes.push(node);
  });
  const variables: PathVariables = new Map([["__file__", file]]);
  const foldersIn = (node: ast.Expression | undefined): string[] => {
    if (node?.kind === "List" || node?.kind === "Tuple") return node.elements.flatMap(foldersIn);
    const written = node && evaluate(variables, node);
    return written === undefined ? [] : [path.dirname(file), root].map((start) => path.resolve(start, written));
  };
  const first: string[] = [];
  const last: string[] = [];
  for (const node of nodes.sort((a, b) => a.start - b.start)) {
    if (node.kind === "Call") {
      const callee = dottedName(node.callee);
      if (callee === "sys.path.insert") first.unshift(...foldersIn(node.args[1]?.value));
      else if (/^sys\.path\.(append|extend)$|\baddsitedir$/.test(callee)) last.push(...foldersIn(node.args[0]?.value));
    } else if (node.kind === "AugmentedAssign") {
      if (isSysPath(node.target)) last.push(...foldersIn(node.value));
    } else if (node.kind === "Assign" || node.kind === "AnnotatedAssign") {
      const { value } = node;
      const target = node.kind === "Assign" ? node.targets[0] : node.target;
      if (target?.kind === "Name") variables.set(target.text, value && evaluate(variables, value));
      else if (isSysPath(target) && value?.kind === "Binary") {
        first.unshift(...foldersIn(value.left));
        last.push(...foldersIn(value.right));
      } else if (isSysPath(target?.kind === "Subscript" ? target.value : target)) first.unshift(...foldersIn(value));
    }
  }
  return { first: [...new Set(first)], last: [...new Set(last)] };
}

const isSysPath = (node: ast.Expression | undefined) => node !== undefined && dottedName(node) === "sys.path";

function dottedName(node: ast.Expression): string {
  if (node.kind === "Attribute") return `${dottedName(node.value)}.${node.name.text}`;
  return node.kind === "Name" ? node.text : "";
}

/** Absent for whatever is not built from strings and `__file__` with `os.path` and `pathlib`. */
function evaluate(variables: PathVariables, node: ast.Expression): string | undefined {
  switch (node.kind) {
    case "String":
      return node.value;
    case "Name":
      return variables.get(node.text);
    case "Attribute":
      if (node.name.text === "pardir") return "..";
      return node.name.text === "parent" ? joined([evaluate(variables, node.value), ".."]) : undefined;
    case "Subscript": {
      const { value, index } = node;
      if (value.kind !== "Attribute" || value.name.text !== "parents" || index.kind !== "Number") return undefined;
      let folder = evaluate(variables, value.value);
      for (let level = 0; level <= index.value && folder !== undefined; level++) {
        folder = path.dirname(folder) === folder ? undefined : joined([folder, ".."]);
      }
      return folder;
    }
    case "Binary": {
      const [left, right] = [evaluate(variables, node.left), evaluate(variables, node.right)];
      if (node.operator === "/") return joined([left, right]);
      return node.operator === "+" && left !== undefined && right !== undefined ? left + right : undefined;
    }
    case "Call":
      return evaluateCall(variables, node);
    default:
      return undefined;
  }
}

function evaluateCall(variables: PathVariables, { callee, args }: ast.Call): string | undefined {
  const values = args.filter(({ name }) => name === undefined).map(({ value }) => evaluate(variables, value));
  const receiver = callee.kind === "Attribute" ? evaluate(variables, callee.value) : undefined;
  const name = callee.kind === "Attribute" ? callee.name.text : dottedName(callee);
  if (/^(str|fspath|abspath|realpath|normpath|join|Path|PurePath|getcwd|cwd)$/.test(name)) return joined(values);
  if (/^(resolve|absolute|as_posix|joinpath)$/.test(name)) return joined([receiver, ...values]);
  if (name === "with_name") return joined([receiver, "..", ...values]);
  return name === "dirname" && values[0] !== undefined ? path.dirname(values[0]) : undefined;
}

/** As `os.path.join`, where an absolute part starts over. */
function joined(parts: readonly (string | undefined)[]): string | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined;
  return parts.reduce((whole, part) => (path.isAbsolute(part) ? part : path.join(whole, part)), ".");
}
