import type { PythonVersion } from "../syntax/version";

export interface Environment {
  /** `sys.prefix`: the folder of a virtual environment or an installation. */
  readonly prefix: string;
  /** How it was chosen, in words for the user: "the project's environment". */
  readonly foundBy: string;
  readonly version: PythonVersion | undefined;
  readonly sitePackages: readonly string[];
}
