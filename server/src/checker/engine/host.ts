import type { StrictCode } from "../../diagnostics/messages/strict";
import type { Memoized, ModuleScope, Target } from "../../scopes/scope";
import type { ParsedFile } from "../../syntax/parser";
import type { SourceText } from "../../syntax/source-text";
import type { Recorder } from "./basis";

/**
 * A parsed and bound file. An edit changes `source`, `parsed` and the scopes in place, unless it cannot be followed and
 * the file is read afresh.
 */
export interface SourceFile extends Memoized {
  readonly path: string;
  /** Dotted, as an import would name it: `os.path`, or `pkg` for `pkg/__init__.py`. */
  readonly moduleName: string;
  readonly isPackage: boolean;
  readonly isStub: boolean;
  readonly origin: "workspace" | "standardLibrary" | "library";
  /** A notebook's cells as one text: top-level `await` and IPython's own names are allowed. */
  readonly isNotebook: boolean;
  source: SourceText;
  parsed: ParsedFile;
  readonly scope: ModuleScope;
}

/** What an import leads to. The host gives the same object for the same module until something about it changes. */
export interface ModuleLocation {
  readonly name: string;
  /** A `compiled` module exists but has no source or stub to read. A `namespace` package has only submodules. */
  readonly kind: "source" | "namespace" | "compiled";
  /** Reads, parses and binds the file on first use. */
  load(): SourceFile | undefined;
  /** For a library that is read from its source although stubs are installed for it: this module's stub. */
  supplement?(): SourceFile | undefined;
  submodule(name: string): ModuleLocation | undefined;
  submoduleNames(): readonly string[];
}

/** Finds in a text, without parsing it, the keys that it may have entries of one kind for. Too many only cost time. */
export interface Skimmer {
  readonly name: string;
  readonly skim: (text: string) => readonly string[];
}

/** The files behind the project index. */
export interface IndexHost {
  /** The project's own files in which the skimmer finds the key, sorted. */
  pathsWith(skimmer: Skimmer, key: string): readonly string[];
  /** Any one file, parsed, if the skimmer finds the key in it. */
  fileWith(path: string, skimmer: Skimmer, key: string): SourceFile | undefined;
  /** Whether the file is among those that `pathsWith` searches. */
  lists(path: string): boolean;
  /** Hears of an edit to the file that, for these skimmers, bears only on these keys. */
  noticeGraft(path: string, touched: ReadonlyMap<Skimmer, ReadonlySet<string>>): void;
}

/** The checker's only view of the world outside the file at hand. */
export interface ModuleHost {
  readonly target: Target;
  readonly index: IndexHost;
  /** The host notes there what its own answers rest on. */
  readonly recorder: Recorder;
  /** Whether to narrow in the ways that other checkers do not. */
  extendedNarrowing(file: SourceFile): boolean;
  strictCodes(file: SourceFile): readonly StrictCode[];
  /** Whether `def f(x: int = None)` declares `int | None` there. */
  hasImplicitOptional(file: SourceFile): boolean;
  /** `level` counts the leading dots; `parts` may be empty for `from . import x`. */
  resolveImport(from: SourceFile, level: number, parts: readonly string[]): ModuleLocation | undefined;
  /** Whether a module that resolves has only stubs, so that importing it would fail. */
  isUninstalled(from: SourceFile, parts: readonly string[]): boolean;
  /** The `.py` file that a stub describes. */
  sourceBehind(stub: SourceFile): SourceFile | undefined;
  /** The modules that installed packages register under a group of entry points, such as pytest's `pytest11`. */
  pluginModules(group: string): readonly string[];
  /** A module of typeshed's standard library, whatever the workspace shadows. */
  standardModule(name: string): ModuleLocation | undefined;
}
