import assert from "node:assert/strict";
import { brief, editors, FULL_CAPABILITIES } from "./editor";

const BROKEN = "x = = 1\n";
const WORKSPACE = { diagnosticMode: "workspace" };
const pushes = (editor) => editor.inbox.filter(({ method }) => method === "textDocument/publishDiagnostics");

describe("diagnostics", () => {
  const start = editors();

  it("are pushed, with their version, to a client that cannot pull", async () => {
    const editor = await start({ capabilities: {} });
    editor.type("a.py", BROKEN);
    assert.deepEqual(brief(await editor.pushed("a.py")), ["0: syntax"]);
    editor.type("a.py", "x = 1\n");
    assert.deepEqual(await editor.next("textDocument/publishDiagnostics"), {
      uri: editor.uri("a.py"),
      version: 2,
      diagnostics: [],
    });
    editor.type("a.py", BROKEN);
    assert.equal((await editor.pushed("a.py")).length, 1);
    editor.close("a.py");
    assert.deepEqual(await editor.pushed("a.py"), []);
  });

  it("are pushed only for closed files to a client that pulls", async () => {
    const editor = await start({ files: { "a.py": BROKEN, "z.py": BROKEN }, settings: WORKSPACE });
    editor.type("a.py");
    assert.deepEqual(brief(await editor.pushed("z.py")), ["0: syntax"]);
    assert.deepEqual(pushes(editor), []);
    editor.close("a.py");
    assert.deepEqual(brief(await editor.pushed("a.py")), ["0: syntax"]);
    editor.type("a.py");
    assert.deepEqual(await editor.pushed("a.py"), []);
  });

  it("follow the disk in workspace mode", async () => {
    const editor = await start({ files: { "a.py": BROKEN }, settings: WORKSPACE });
    assert.equal((await editor.pushed("a.py")).length, 1);
    editor.write("a.py", "x = 1\n");
    assert.deepEqual(await editor.pushed("a.py"), []);
    editor.write("pkg/b.py", BROKEN);
    assert.equal((await editor.pushed("pkg/b.py")).length, 1);
    editor.delete("pkg");
    assert.deepEqual(await editor.pushed("pkg/b.py"), []);
  });

  it("come and go with the mode", async () => {
    const editor = await start({ files: { "a.py": BROKEN } });
    editor.configure(WORKSPACE);
    assert.equal((await editor.pushed("a.py")).length, 1);
    editor.configure({});
    assert.deepEqual(await editor.pushed("a.py"), []);
  });

  it("stay when a file is opened under another spelling of its URI", async () => {
    const capabilities = { ...FULL_CAPABILITIES, textDocument: {} };
    const editor = await start({ files: { "c++/a.py": BROKEN }, settings: WORKSPACE, capabilities });
    assert.equal((await editor.pushed("c++/a.py")).length, 1);
    editor.type(editor.uri("c++/a.py").replaceAll("%2B", "+"), BROKEN);
    const nextCount = async () => (await editor.next("textDocument/publishDiagnostics")).diagnostics.length;
    assert.deepEqual([await nextCount(), await nextCount()], [0, 1]);
  });

  const many = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`m${index + 100}.py`, BROKEN]));
  const progress = (editor, kind) => editor.next("$/progress", ({ value }) => value.kind === kind);

  it("show progress over a workspace, and let a request in meanwhile", async () => {
    const editor = await start({ files: many, settings: WORKSPACE });
    await progress(editor, "begin");
    await editor.ask("documentSymbol", "m100.py");
    assert.ok(pushes(editor).length < 200);
    await progress(editor, "end");
    assert.equal(pushes(editor).length, 200);
    assert.equal(
      (await editor.next("$/progress", ({ value }) => value.percentage === 100)).value.message,
      "200 of 200 files",
    );
  });

  it("stop when the user cancels the progress", async () => {
    const editor = await start({ files: many, settings: WORKSPACE });
    editor.notify("window/workDoneProgress/cancel", { token: (await progress(editor, "begin")).token });
    await progress(editor, "end");
    assert.ok(pushes(editor).length < 200);
  });

  it("show no progress to a client that has not declared it", async () => {
    const editor = await start({
      files: many,
      settings: WORKSPACE,
      capabilities: { ...FULL_CAPABILITIES, window: {} },
    });
    await editor.pushed("m299.py");
    assert.deepEqual(
      editor.inbox.filter(({ method }) => /progress/i.test(method)),
      [],
    );
  });
});
