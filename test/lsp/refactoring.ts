import assert from "node:assert/strict";
import { Editor, FULL_CAPABILITIES } from "./editor";
import { projects, python } from "./project";
import { localServer } from "./servers";

/** Also what VS Code declares: it asks for an action's edit once that is chosen, and makes and renames files. */
export const RESOLVING = {
  ...FULL_CAPABILITIES,
  workspace: {
    ...FULL_CAPABILITIES.workspace,
    workspaceEdit: { documentChanges: true, resourceOperations: ["create", "rename"] },
    fileOperations: { willRename: true },
  },
  textDocument: {
    ...FULL_CAPABILITIES.textDocument,
    codeAction: {
      ...FULL_CAPABILITIES.textDocument.codeAction,
      dataSupport: true,
      disabledSupport: true,
      resolveSupport: { properties: ["edit"] },
    },
  },
};

/** The new text of each file that the edit changes or makes. A move is listed as `"old ->": "new"`. */
export function outcomeOf(editor, { documentChanges }) {
  const created = documentChanges.filter(({ kind }) => kind === "create").map(({ uri }) => uri);
  return Object.fromEntries(
    documentChanges.flatMap(({ kind, textDocument, edits, oldUri, newUri }) => {
      if (kind) return kind === "rename" ? [[`${editor.fileOf(oldUri)} ->`, editor.fileOf(newUri)]] : [];
      const file = editor.fileOf(textDocument.uri);
      return [[file, created.includes(textDocument.uri) ? edits[0].newText : editor.afterEdits(file, edits)]];
    }),
  );
}

export function unindented(files) {
  const entries = Object.entries(typeof files === "string" ? { "main.py": files } : files);
  return Object.fromEntries(entries.map(([file, text]) => [file, python(text)]));
}

/**
 * Call it inside `describe`. Gives ways to test the action of this kind whose title matches. A string stands for
 * `main.py` alone, and such tests share a server.
 */
export function actions(kind, title = /./) {
  const open = projects();
  let shared;
  after(() => shared?.stop());
  const act = async (given) => {
    if (typeof given === "string") shared ??= await Editor.start({ capabilities: RESOLVING }, localServer);
    const { editor, cursor } =
      typeof given === "string"
        ? { editor: shared, cursor: shared.type("main.py", python(given)) }
        : await open(given, { capabilities: RESOLVING });
    const offered = await editor.ask("codeAction", cursor, { context: { diagnostics: [], only: [kind] } });
    const action = offered.find((each) => title.test(each.title));
    return { editor, action: action?.data ? await editor.request("codeAction/resolve", action) : action };
  };
  return {
    gives: (name, given, expected) =>
      it(name, async () => {
        const { editor, action } = await act(given);
        assert.ok(action?.edit, action?.disabled?.reason ?? "It is not offered");
        assert.deepEqual(outcomeOf(editor, action.edit), unindented(expected));
      }),
    refuses: (name, given, reason) =>
      it(`refuses ${name}`, async () => {
        const { editor, action } = await act(given);
        assert.deepEqual(action.edit && outcomeOf(editor, action.edit), undefined);
        assert.match(action.disabled.reason, reason);
      }),
    skips: (name, given) =>
      it(`is not offered ${name}`, async () => assert.equal((await act(given)).action, undefined)),
  };
}
