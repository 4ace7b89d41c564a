import { classObject } from "../../checker/declarations/classes";
import { moduleType } from "../../checker/declarations/imports";
import { meaningOf } from "../../checker/declarations/meanings";
import { detachedType } from "../../checker/summaries/summaries";
import type { Analysis, Workspace } from "../../project/workspace";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { typeOfNode } from "./traces";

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

/** The type of an expression's value, in an annotation and in code that is never reached too. */
export function typeOfValue(view: View, scope: Scope, node: ast.Expression): Type {
  const { workspace, checker } = view;
  const meaning = meaningOf(checker, scope, node);
  if (meaning.kind === "module") return moduleType(checker, meaning.location);
  if (meaning.kind === "class") return classObject(checker, meaning.cls);
  const traced = typeOfNode(workspace, view, node);
  return traced && traced.kind !== "never" ? traced : detachedType(checker, scope, node);
}
