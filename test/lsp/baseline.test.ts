import assert from "node:assert/strict";
import { DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver/node";
import { projects } from "./project";

describe("a baseline in the editor", () => {
  const open = projects();
  const entry = { scope: "", code: "arg-type", source: "len(1)" };
  const looksWith = async (baseline) => {
    const { editor, cursor } = await open({ "main.py": "len(2)\nlen(1)\n", "taipan-baseline.json": baseline });
    const { items } = await editor.ask("diagnostic", cursor.textDocument.uri);
    return items.map(({ range, severity, tags }) => [range.start.line, severity, tags]);
  };

  it("fades what it lists", async () => {
    assert.deepEqual(await looksWith(JSON.stringify({ version: 1, files: { "main.py": [entry] } })), [
      [0, DiagnosticSeverity.Error, undefined],
      [1, DiagnosticSeverity.Hint, [DiagnosticTag.Unnecessary]],
    ]);
  });

  it("still offers fixes for what it lists", async () => {
    const files = { "main.py": [{ scope: "", code: "attr-defined", source: "'a'.uper()" }] };
    const { editor, cursor } = await open({
      "main.py": "'a'.up$0er()\n",
      "taipan-baseline.json": JSON.stringify({ version: 1, files }),
    });
    const { textDocument, position } = cursor;
    const { items } = await editor.ask("diagnostic", textDocument.uri);
    assert.equal(items[0].severity, DiagnosticSeverity.Hint);
    const range = { start: position, end: position };
    const actions = await editor.ask("codeAction", textDocument.uri, { range, context: { diagnostics: items } });
    assert.match(actions[0].title, /upper/);
  });

  it("hides nothing when it is from a newer release", async () => {
    assert.deepEqual(await looksWith(JSON.stringify({ version: 2, files: { "main.py": [entry] } })), [
      [0, DiagnosticSeverity.Error, undefined],
      [1, DiagnosticSeverity.Error, undefined],
    ]);
  });
});
