import assert from "node:assert/strict";
import { editors } from "./editor";

const NEWER = [
  "diagnosticProvider",
  "inlayHintProvider",
  "semanticTokensProvider",
  "notebookDocumentSync",
  "workspace",
  "codeActionProvider",
];

describe("capabilities", () => {
  const start = editors();

  it("are all offered to a client that declares them", async () => {
    const editor = await start();
    assert.deepEqual(
      NEWER.filter((name) => !editor.serverCapabilities[name]),
      [],
    );
    assert.deepEqual(editor.serverCapabilities.renameProvider, { prepareProvider: true });
    assert.deepEqual(editor.serverCapabilities.codeActionProvider.codeActionKinds, [
      "quickfix",
      "source.fixAll.taipan",
      "refactor.extract",
      "refactor.inline",
      "refactor.move",
      "refactor.rewrite",
      "source.organizeImports",
      "source.removeUnusedImports",
      "source.addMissingImports",
      "source.annotate",
    ]);
    await editor.next(
      "client/registerCapability",
      ({ registrations }) => registrations[0].method === "workspace/didChangeWatchedFiles",
    );
  });

  it("are kept from a client that declares none, which is sent no request either", async () => {
    const editor = await start({ capabilities: {} });
    assert.deepEqual(
      NEWER.filter((name) => editor.serverCapabilities[name]),
      [],
    );
    assert.equal(editor.serverCapabilities.renameProvider, true);
    editor.type("a.py", "x = 1\n");
    editor.configure({});
    await editor.pushed("a.py");
    await editor.request("shutdown");
    const allowed = ["window/logMessage", "textDocument/publishDiagnostics"];
    assert.deepEqual(
      editor.inbox.filter(({ method }) => !allowed.includes(method)),
      [],
    );
  });
});
