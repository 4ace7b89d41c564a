import type { Analysis, Workspace } from "../../project/workspace";

/** A file in its workspace. It holds until the next change. */
export interface View extends Analysis {
  readonly workspace: Workspace;
}

export function viewOf(workspace: Workspace, path: string): View | undefined {
  const analysis = workspace.analysisOf(path);
  if (!analysis) return undefined;
  analysis.checker.moduleFor(analysis.file);
  return { ...analysis, workspace };
}
