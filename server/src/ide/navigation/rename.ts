import type { Checker } from "../../checker/engine/checker";
import { code } from "../../diagnostics/wording";
import { isIdentifier } from "../../project/imports/module-search";
import type { Workspace } from "../../project/workspace";
import { KEYWORDS } from "../../syntax/token";
import type { Span } from "../../syntax/tree";
import type { FileEdits, TextEdit } from "../editing/edits";
import { slotNames } from "../semantics/members";
import { importTarget } from "../semantics/modules";
import { bindingsOf, fileOfReferent, isRenamingImport, ownerOf, type Referent } from "../semantics/referents/referents";
import type { Steps } from "../semantics/steps";
import { usesThroughMixins } from "./mixins";
import { clashOf } from "./rename-clashes";
import { doubtAbout } from "./rename-doubts";
import { isInWorkspace, namesakesOf, pathsToSearch, type Use, useAt, usesTiedTo } from "./search";

/** Why not, in a sentence for the user. */
export interface Refusal {
  readonly refusal: string;
}

/** The name that a rename here would change. Absent when there is no name at the offset. */
export function renameTargetAt(
  workspace: Workspace,
  path: string,
  offset: number,
): { readonly span: Span } | Refusal | undefined {
  const start = useAt(workspace, path, offset);
  const refusal = start && obstacleAtStart(start);
  return refusal ? { refusal } : start && { span: start.span };
}

/** Absent when there is no name at the offset. */
export function* renameAt(
  workspace: Workspace,
  path: string,
  offset: number,
  newName: string,
): Steps<{ readonly changes: readonly FileEdits[]; readonly doubt?: string | undefined } | Refusal | undefined> {
  const start = useAt(workspace, path, offset);
  if (!start) return undefined;
  const name = newName.normalize("NFKC");
  const early = obstacleAtStart(start) ?? faultOfName(name);
  if (early) return { refusal: early };
  if (name === start.name) return { changes: [] };

  const paths = pathsToSearch(start);
  const implied = new Set(yield* usesThroughMixins(start, paths));
  const namesakes = yield* namesakesOf(start, paths);
  const tied = yield* usesTiedTo(start, [...namesakes, ...implied], {
    passesOn: (checker, referent) => !isLibrarysPositional(checker, referent),
    protocols: "inUse",
  });
  for (const use of tied) {
    const obstacle = obstacleAt(use);
    if (obstacle) return { refusal: `${obstacle} ${describeTie(use)}` };
  }
  const uses = tied.filter((use) => !implied.has(use));
  const clash = yield* clashOf(uses, paths, name);
  if (clash) return { refusal: clash };

  const edits = new Map<string, TextEdit[]>();
  for (const { view, span } of uses) {
    const edit = { span: { start: span.start, end: span.end }, newText: newName };
    if (!edits.get(view.file.path)?.push(edit)) edits.set(view.file.path, [edit]);
  }
  const changes = [...edits].map(([file, edits]) => ({ path: file, edits }));
  return { changes, doubt: doubtAbout(start, namesakes, uses) };
}

function faultOfName(name: string): string | undefined {
  if (name === "") return "The new name is empty.";
  if (!isIdentifier(name)) return `${code(name)} is not a valid name in Python.`;
  return KEYWORDS.has(name) || name === "__debug__" ? `${code(name)} is a keyword in Python.` : undefined;
}

function obstacleAtStart(use: Use): string | undefined {
  const { name, referents, view } = use;
  const obstacle = obstacleAt(use);
  if (obstacle) return obstacle;
  const isLocal = referents.every((each) => each.kind === "name" && each.scope.kind === "function");
  if (/^__.+__$/.test(name) && referents.length > 0 && !isLocal)
    return `${code(name)} is a special name, which Python or a tool looks for.`;
  const isDeclared = (referent: Referent) => {
    if (referent.kind === "name" && referent.origin)
      return referent.origin.kind === "String" && referent.origin.value === name;
    const owner = ownerOf(view.checker, referent);
    return (referent.kind === "name" && bindingsOf(referent).length > 0) || (owner && slotNames(owner)?.includes(name));
  };
  return referents.some(isDeclared) ? undefined : `The declaration of ${code(name)} cannot be found.`;
}

/** Why the name cannot change here. */
function obstacleAt({ name, referents, relatives, view }: Use): string | undefined {
  const { checker } = view;
  const subject = code(name);
  const libraryOf = (referent: Referent) => {
    const file = fileOfReferent(checker, referent);
    if (!file || file.origin === "workspace") return undefined;
    return file.origin === "library"
      ? `the library ${code(file.moduleName.split(".")[0] ?? "")}`
      : "the standard library";
  };
  if (referents.some(({ kind }) => kind === "module"))
    return `${subject} is a module: its name is that of its file or folder.`;
  for (const referent of referents) {
    const library = libraryOf(referent);
    if (library) return `${subject} belongs to ${library}.`;
    if (referent.kind === "field") return `${subject} is declared by the call that makes ${code(referent.cls.name)}.`;
    if (referent.kind !== "name") continue;
    for (const binding of bindingsOf(referent)) {
      if ((binding.kind !== "import" && binding.kind !== "importFrom") || isRenamingImport(binding.node)) continue;
      const { kind } = importTarget(checker, binding);
      if (kind === "unresolved" || kind === "missing")
        return `${subject} comes from an import that cannot be resolved.`;
    }
  }
  for (const relative of relatives) {
    const library = libraryOf(relative);
    if (!library || isLibrarysPositional(checker, relative)) continue;
    const owner = ownerOf(checker, relative);
    const isParameter = relative.kind === "name" && relative.scope.kind === "function";
    if (!owner && !isParameter) return `${subject} overrides a fixture of ${library}.`;
    return owner
      ? `${subject} overrides a member of ${code(owner.name)}, which belongs to ${library}.`
      : `${subject} is also a keyword-only parameter of the method that this one overrides, which belongs to ${library}.`;
  }
  return undefined;
}

/** A library passes such a parameter to an override by position, so the override may give it a name of its own. */
function isLibrarysPositional(checker: Checker, referent: Referent): boolean {
  const [binding] = referent.kind === "name" ? bindingsOf(referent) : [];
  return binding?.kind === "parameter" && binding.node.mode === "standard" && !isInWorkspace(checker, referent);
}

function describeTie({ view: { file }, span }: Use): string {
  return `See line ${file.source.lineOf(span.start) + 1} of ${code(file.moduleName)}.`;
}
