import { fingerprintOf, scopeNamesIn } from "../../project/baseline/fingerprint";
import type { Workspace } from "../../project/workspace";
import type { Diagnostic } from "./diagnostics";

/** A file's diagnostics, with those that its baseline lists set apart. */
export function splitByBaseline(
  workspace: Workspace,
  path: string,
  diagnostics: readonly Diagnostic[],
): { unlisted: readonly Diagnostic[]; listed: readonly Diagnostic[] } {
  const key = workspace.canonical(path);
  const baseline = workspace.baselines.baselineFor(key);
  if (!baseline) return { unlisted: diagnostics, listed: [] };
  const file = workspace.analysisOf(key)?.file;
  const found = diagnostics.map(({ code, span }) => fingerprintOf(file, code, span));
  const { entries } = baseline.match(key, found, () => scopeNamesIn(file));
  return { unlisted: diagnostics.filter((_, i) => !entries[i]), listed: diagnostics.filter((_, i) => entries[i]) };
}
