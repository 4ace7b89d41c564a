import type { Checker } from "../checker/checker";
import type { ModuleHost, SourceFile } from "../checker/host";
import type { PythonVersion } from "../syntax/version";
import type { Environment } from "./environment";

/** A folder with its own settings, environment and checker. */
export interface Project extends ModuleHost {
  readonly root: string;
  readonly environment: Environment | undefined;
  readonly checker: Checker;
  /** Reads, parses and binds the file on first use. */
  fileAt(path: string): SourceFile | undefined;
  /** Every name that `import` could start with in `from`. */
  topLevelModuleNames(from: SourceFile): string[];
  /** The `.py` file that a stub describes. */
  sourceBehind(stub: SourceFile): SourceFile | undefined;
  /** The versions that have a standard module; `last` is absent while it is still there. */
  standardModuleLifetime(name: string): { first: PythonVersion; last: PythonVersion | undefined } | undefined;
}
