/** Plays through what Python does on an import, to find a module that is asked for a name before it has got that far. */
import type { ModuleLocation, SourceFile } from "../../../checker/engine/host";
import { code } from "../../../diagnostics/wording";
import type { Workspace } from "../../../project/workspace";
import type * as ast from "../../../syntax/tree";
import { absoluteName } from "../../editing/add-import";
import { areAnnotationsDeferred } from "../../editing/annotation-text";
import { meaningOf } from "../../semantics/names";
import { ancestorsOf, forEachSiteOfBody, isTarget, rootSite, type Site } from "../../semantics/sites";
import { type View, viewOf } from "../../semantics/view";
import { isMainTest } from "../imports/side-effects";
import { isTypeOnly } from "./import-cycles";

/** Something that a module does to another while it loads. */
interface Step {
  readonly offset: number;
  readonly module: ModuleLocation;
  /** Absent when it only loads the module. */
  readonly name?: string;
  readonly isAttribute?: true;
}

/** For each of the files, what fails when it is the first to be imported, if anything does. */
export function importFailures(workspace: Workspace, paths: readonly string[]): (string | undefined)[] {
  const steps = new Map<SourceFile, Step[]>();
  return paths.map((path) => {
    const view = viewOf(workspace, path);
    return view && failureOfImporting(view, steps);
  });
}

function failureOfImporting(view: View, known: Map<SourceFile, Step[]>): string | undefined {
  /** How far each module has run. */
  const progress = new Map<SourceFile, number>();
  let failure: string | undefined;

  function load(file: SourceFile | undefined): void {
    if (file?.origin !== "workspace" || progress.has(file)) return;
    const steps = known.get(file) ?? stepsOf(viewOf(view.workspace, file.path) ?? view);
    known.set(file, steps);
    for (const step of steps) {
      progress.set(file, step.offset);
      take(file, step);
    }
    progress.set(file, Infinity);
  }

  function take(taker: SourceFile, { module, name, isAttribute }: Step): void {
    const owner = module.load();
    if (name === undefined) return load(owner);
    const reached = (owner && progress.get(owner)) ?? Infinity;
    const symbol = owner?.scope.symbols.get(name);
    if (symbol?.bindings.some(({ node }) => node.end <= reached)) return;
    const submodule = module.submodule(name)?.load();
    if (submodule && !isAttribute) return load(submodule);
    // A submodule becomes an attribute of its package only when it has finished.
    const isEarly = submodule ? (progress.get(submodule) ?? Infinity) < Infinity : symbol !== undefined;
    if (isEarly) failure ??= `${code(taker.moduleName)} would need ${code(name)} before ${code(module.name)} has it`;
  }

  for (const { module } of loadsOf(view, view.file.moduleName, 0)) load(module.load());
  load(view.file);
  return failure;
}

/** The packages around a module load first. */
function loadsOf({ project, file }: View, name: string, offset: number): Step[] {
  const parts = name.split(".");
  return parts.flatMap((_, i) => {
    const module = project.resolveImport(file, 0, parts.slice(0, i + 1));
    return module ? { offset, module } : [];
  });
}

function stepsOf(view: View): Step[] {
  const { file } = view;
  const steps: Step[] = [];
  const visit = (site: Site): void => {
    if (site.node.kind === "ClassDef") forEachSiteOfBody(file, site, visit);
    const own = stepsAt(view, site);
    if (own.length > 0 && !isTypeOnly(file, site.node) && !ancestorsOf(site).some(isOptional)) steps.push(...own);
  };
  forEachSiteOfBody(file, rootSite(file), visit);
  return steps.sort((left, right) => left.offset - right.offset);
}

/** An import does not run the code in it, or does not fail with it. */
function isOptional(node: ast.Node): boolean {
  return node.kind === "Lambda" || node.kind === "Try" || (node.kind === "IfBranch" && isMainTest(node.test));
}

function stepsAt(view: View, site: Site): Step[] {
  const { checker, file } = view;
  const { node, scope, isType } = site;
  const offset = node.start;
  if (node.kind === "ImportedModule") return loadsOf(view, absoluteName(file, node.module), offset);
  if (node.kind === "ImportFrom") {
    const loads = loadsOf(view, absoluteName(file, node.module), offset);
    const module = loads.at(-1)?.module;
    return module ? [...loads, ...node.names.map(({ name }) => ({ offset, module, name: name.text }))] : [];
  }
  if (node.kind !== "Attribute" || isTarget(site)) return [];
  if (isType && (areAnnotationsDeferred(file) || ancestorsOf(site).some(({ kind }) => kind === "String"))) return [];
  const owner = meaningOf(checker, scope, node.value);
  return owner.kind === "module" ? [{ offset, module: owner.location, name: node.name.text, isAttribute: true }] : [];
}
