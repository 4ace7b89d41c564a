export interface SettingsProblem {
  /** The settings file; absent when the fault is in an option. */
  readonly path: string | undefined;
  /** Zero-based. */
  readonly line: number;
  readonly severity: "error" | "warning";
  readonly message: string;
}
