import type { Memoized, ModuleScope, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { ClassInfo, ModuleType } from "../../types/type";
import type { CheckedBody } from "../check/check-file";
import { StandardTypes } from "../declarations/standard-types";
import type { AskedQuestions } from "../project-index/questions";
import type { CallKey } from "../summaries/call-keys";
import { Basis, type Recorder } from "./basis";
import type { Body } from "./body";
import { Frame } from "./frame";
import type { ModuleHost, ModuleLocation, SourceFile } from "./host";
import { type Cell, Queries, type Query, type Shortcut, takeCells } from "./queries";
import { noteScope } from "./reads";

/** Everything the checker remembers about one file. Forgetting the file drops it whole. */
export interface Module {
  readonly file: SourceFile;
  cells: Cell[];
  readonly classes: WeakMap<ast.Node, ClassInfo>;
  readonly bodies: Map<ast.Node, CheckedBody>;
  /** The checks that were run again for the editor, each with its trace. */
  readonly traces: Map<ast.Node, CheckedBody>;
  /** For each function that calls were followed into, the key for each set of arguments. */
  readonly callKeys: WeakMap<ast.Node, Map<string, CallKey>>;
  /** The modules that have looked a name up in this one. */
  readonly readers: Set<Module>;
  readonly sources: Set<Module>;

  /** What reading its declarations rests on, and reading each of its functions. Bundled stubs never change. */
  readonly outline: Basis | undefined;
  bodyBases: Map<ast.Node, Basis> | undefined;
}

export class Checker {
  readonly queries: Queries = new Queries(this);
  readonly standard: StandardTypes = new StandardTypes(this);
  readonly modules = new Map<ModuleScope, Module>();
  readonly questions: AskedQuestions = new Map();
  readonly moduleTypes = new WeakMap<ModuleLocation, ModuleType>();
  /** Where calls that no statement makes, such as those of descriptors, are tried. */
  quietBody: Body | undefined;
  /** How many bodies have been checked, for tests and benchmarks that count work. */
  bodiesChecked = 0;

  readonly recorder: Recorder;

  constructor(readonly host: ModuleHost) {
    this.recorder = host.recorder;
  }

  moduleFor(file: SourceFile): Module {
    let module = file.scope.checked as Module | undefined;
    if (!module) {
      module = {
        file,
        cells: [],
        classes: new WeakMap(),
        bodies: new Map(),
        traces: new Map(),
        callKeys: new WeakMap(),
        readers: new Set(),
        sources: new Set(),
        outline: this.outlineOf(file),
        bodyBases: undefined,
      };
      this.modules.set(file.scope, module);
      file.scope.checked = module;
    }
    return module;
  }

  private outlineOf({ origin, path }: SourceFile): Basis | undefined {
    const outline = origin === "standardLibrary" ? undefined : this.recorder.outlineOf(path);
    return outline && this.recorder.followsEdits ? new Basis([outline]).editable() : outline;
  }

  moduleOf(scope: Scope): Module {
    const module = scope.module.checked as Module | undefined;
    if (!module) throw new Error("A scope outlived its file");
    return module;
  }

  /** Its tree may be kept, and checked again by this checker or another. */
  forget(module: Module): void {
    takeCells(module, () => true);
    this.modules.delete(module.file.scope);
    module.file.scope.checked = undefined;
  }

  fileOf(scope: Scope): SourceFile {
    return this.moduleOf(scope).file;
  }

  /** `scope` says which file the answer belongs to. */
  ask<Key extends Memoized, Value>(query: Query<Key, Value>, scope: Scope, key: Key): Value {
    return this.queries.ask(query, scope, key);
  }

  recall<Key extends Memoized, Value>(shortcut: Shortcut<Key, Value>, scope: Scope, key: Key): Value {
    return this.queries.recall(shortcut, scope, key);
  }

  /** Runs work that is no query, such as a body check, with limits of its own. What it reads counts for `scope`. */
  inFrame<Result>(scope: Scope, action: (frame: Frame) => Result): Result {
    const { queries } = this;
    const { frame } = queries;
    try {
      noteScope(this, scope);
      return action((queries.frame = new Frame(this.moduleOf(scope), scope)));
    } finally {
      queries.frame = frame;
    }
  }
}
