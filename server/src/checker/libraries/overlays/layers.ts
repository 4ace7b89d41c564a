/** Reads the overlays' stubs, and finds the parts of them that lie over one class or module. */
import { bindModule } from "../../../scopes/binder";
import type { ClassBinding, Scope } from "../../../scopes/scope";
import { parseFile } from "../../../syntax/parser";
import { SourceText } from "../../../syntax/source-text";
import type * as ast from "../../../syntax/tree";
import type { ClassInfo } from "../../../types/type";
import { classInfoOf } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import type { SourceFile } from "../../engine/host";
import { defineQuery } from "../../engine/queries";
import { noteRead } from "../../engine/reads";
import type { Overlay } from "./overlay";
import { allOverlays } from "./registry";

/** One class of an overlay's stub. */
export interface Layer {
  readonly overlay: Overlay;
  readonly cls: ClassInfo;
}

interface LayerSource {
  readonly overlay: Overlay;
  readonly file: SourceFile;
  readonly binding: ClassBinding;
}

/** By the full name of the class or module that they lie over. */
type Targets = ReadonlyMap<string, readonly LayerSource[]>;

/** Answers hang on a file's scopes, so each checker reads the stubs for itself: one package's, when it first meets it. */
const targetsByPackage = new WeakMap<Checker, Map<string, Targets>>();

function sourcesOver(checker: Checker, scope: Scope, fullName: string): readonly LayerSource[] | undefined {
  const { origin, moduleName, isStub } = checker.fileOf(scope);
  if (origin !== "library") return undefined;
  const packages = targetsByPackage.get(checker) ?? new Map<string, Targets>();
  const [name = ""] = moduleName.split(".", 1);
  let targets = packages.get(name);
  if (!targets) targetsByPackage.set(checker, packages.set(name, (targets = readPackage(checker, name))));
  return targets.get(fullName)?.filter(({ overlay }) => !(isStub && overlay.yieldsToStubs));
}

function readPackage(checker: Checker, name: string): Targets {
  const targets = new Map<string, LayerSource[]>();
  for (const overlay of allOverlays().filter((each) => each.package === name)) {
    const file = fileFor(checker, overlay);
    for (const binding of [...file.scope.symbols.values()].flatMap(({ bindings }) => bindings)) {
      if (binding.kind !== "class") continue;
      for (const target of binding.node.decorators.flatMap(targetsIn))
        targets.set(target, [...(targets.get(target) ?? []), { overlay, file, binding }]);
    }
  }
  return targets;
}

function fileFor({ host: { target } }: Checker, overlay: Overlay): SourceFile {
  const parsed = parseFile(overlay.stub, { version: target.version, isStub: true, isNotebook: false });
  return {
    path: `${overlay.package}-overlay.pyi`,
    moduleName: `${overlay.package}-overlay`,
    isPackage: false,
    isStub: true,
    origin: "library",
    isNotebook: false,
    source: new SourceText(overlay.stub),
    parsed,
    scope: bindModule(parsed.tree, target, { isStub: true }),
  };
}

function targetsIn(decorator: ast.Expression): string[] {
  if (decorator.kind !== "Call" || decorator.callee.kind !== "Name" || decorator.callee.text !== "overlay") return [];
  return decorator.args.flatMap(({ value }) => (value.kind === "String" ? [value.value] : []));
}

function layersFrom(checker: Checker, sources: readonly LayerSource[] = []): Layer[] {
  return sources.map(({ overlay, file, binding }) => {
    noteRead(checker, file);
    return { overlay, cls: classInfoOf(checker, binding.scope, binding.node) };
  });
}

const NO_LAYERS: readonly Layer[] = [];

// These are queries so that the library's module is on record as a reader of the overlay.
const CLASS_LAYERS = defineQuery(
  (checker, cls: ClassInfo): readonly Layer[] =>
    layersFrom(checker, sourcesOver(checker, cls.outerScope, cls.fullName)),
  () => NO_LAYERS,
);
const MODULE_LAYERS = defineQuery(
  (checker, file: SourceFile): readonly Layer[] =>
    layersFrom(checker, sourcesOver(checker, file.scope, file.moduleName)),
  () => NO_LAYERS,
);

export function layersOverClass(checker: Checker, cls: ClassInfo): readonly Layer[] {
  return cls.known === "" && checker.fileOf(cls.outerScope).origin === "library"
    ? checker.ask(CLASS_LAYERS, cls.outerScope, cls)
    : NO_LAYERS;
}

export function layersOverModule(checker: Checker, file: SourceFile): readonly Layer[] {
  return file.origin === "library" ? checker.ask(MODULE_LAYERS, file.scope, file) : NO_LAYERS;
}

/** Whether a statement of an overlay has a bare decorator such as `@closed`. */
export function isMarked(node: ast.Node, mark: "added" | "closed" | "variant"): boolean {
  return (
    (node.kind === "ClassDef" || node.kind === "FunctionDef") &&
    node.decorators.some((decorator) => decorator.kind === "Name" && decorator.text === mark)
  );
}
