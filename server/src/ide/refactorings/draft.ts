import type { Workspace } from "../../project/workspace";
import { applyEdits, type TextEdit } from "../editing/edits";
import { replacement } from "../editing/layout";
import { type View, viewOf } from "../semantics/view";
import type { Plan } from "./refactoring";

/** A change made in stages, where each stage reads the code as the ones before left it. */
export class Draft {
  private readonly texts = new Map<string, string>();

  constructor(private readonly workspace: Workspace) {}

  /** A file that does not exist starts empty. */
  edit(path: string, edits: readonly TextEdit[]): void {
    if (edits.length > 0)
      this.texts.set(path, applyEdits(this.texts.get(path) ?? this.workspace.textOf(path) ?? "", edits));
  }

  /** Runs `action` on the code as it stands in the draft. It makes all nodes stale, as `revise` does. */
  read<T>(action: () => T): T {
    return this.workspace.withEdits(this.texts, action);
  }

  revise(paths: readonly string[], editsFor: (view: View) => readonly TextEdit[]): void {
    const changes = this.read(() =>
      paths.map((path) => {
        const view = viewOf(this.workspace, path);
        return { path, edits: view ? editsFor(view) : [] };
      }),
    );
    for (const { path, edits } of changes) this.edit(path, edits);
  }

  toPlan(): Plan {
    const files = [...this.texts].map(([path, text]) => ({ path, text, old: this.workspace.textOf(path) }));
    return {
      changes: files.flatMap(({ path, text, old }) =>
        old === undefined ? [] : { path, edits: [difference(old, text)] },
      ),
      newFiles: files.filter(({ old }) => old === undefined),
    };
  }
}

/** One edit, of whole lines, so that it never splits a line break or a character. */
function difference(old: string, text: string): TextEdit {
  const [before = [], after = []] = [old, text].map((each) => each.split(/(?<=\n)/));
  let start = 0;
  for (; before.length > 0 && before[0] === after[0]; after.shift()) start += before.shift()?.length ?? 0;
  while (before.length > 0 && before.at(-1) === after.at(-1)) for (const lines of [before, after]) lines.pop();
  return replacement({ start, end: start + before.join("").length }, after.join(""));
}
