import type { FunctionDef } from "../syntax/tree";
import type { Checker } from "./checker";
import type { SourceFile } from "./host";

export function forgetFile(_checker: Checker, file: SourceFile): SourceFile[] {
  return [file];
}

export function editBody(_checker: Checker, file: SourceFile, _fn: FunctionDef, graft: () => void): SourceFile[] {
  graft();
  return [file];
}

export function releaseFindings(_checker: Checker, _file: SourceFile): void {}
