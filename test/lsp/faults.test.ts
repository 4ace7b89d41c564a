import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { CancellationTokenSource, ErrorCodes, LSPErrorCodes } from "vscode-languageserver/node";
import { editors, range } from "./editor";

describe("the server", () => {
  const start = editors();
  const assertServes = async (editor) => {
    editor.type("alive.py", "x = 1\n");
    assert.equal((await editor.ask("documentSymbol", "alive.py"))[0].name, "x");
  };
  /** Sends a body as it is, and gives the first reply that holds an error. */
  const sendRaw = (editor, body) =>
    new Promise((resolve) => {
      editor.server.stdout.on("data", (chunk) => {
        const reply = /\{"jsonrpc":"2.0","id":[^,]*,"error":.*?\}\}/.exec(chunk)?.[0];
        if (reply) resolve(JSON.parse(reply));
      });
      editor.server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    });

  it("names the parameter that a request lacks", async () => {
    const editor = await start();
    const refused = (name) => ({ code: ErrorCodes.InvalidParams, message: new RegExp(name) });
    await assert.rejects(editor.request("textDocument/hover"), refused("textDocument"));
    await assert.rejects(editor.request("textDocument/hover", 1, 2), refused("textDocument"));
    await assert.rejects(editor.request("textDocument/hover", { textDocument: { uri: 7 } }), refused("textDocument"));
    await assert.rejects(
      editor.ask("completion", "a.py", { position: { line: -1, character: 0 } }),
      refused("position"),
    );
    await assert.rejects(editor.ask("codeAction", "a.py", { range: range(0, 0) }), refused("context"));
    await assert.rejects(editor.request("textDocument/nonsense", {}), { code: ErrorCodes.MethodNotFound });
    await assertServes(editor);
  });

  it("answers a message that is not JSON, or not a request", async () => {
    const editor = await start();
    await assertServes(editor);
    assert.equal((await sendRaw(editor, "{ not json")).error.code, ErrorCodes.ParseError);
    const reply = await sendRaw(editor, '{"jsonrpc":"2.0","id":"odd","method":7}');
    assert.deepEqual([reply.id, reply.error.code], ["odd", ErrorCodes.InvalidRequest]);
    await assertServes(editor);
  });

  it("logs a malformed notification and goes on", async () => {
    const editor = await start();
    editor.notify("textDocument/didOpen", { textDocument: { uri: editor.uri("a.py") } });
    editor.notify("textDocument/didChange", { textDocument: { uri: editor.uri("b.py") }, contentChanges: [] });
    editor.notify("workspace/didChangeWatchedFiles", {});
    await editor.next("window/logMessage", ({ message }) => /b\.py is not open/.test(message));
    await assertServes(editor);
  });

  it("answers every request, even past the end of a file or about one that is not there", async () => {
    const editor = await start();
    editor.type("a.py", "x = 1");
    const params = {
      position: { line: 9, character: 99 },
      range: range(9, 99, 0, 0),
      context: { diagnostics: [] },
      newName: "y",
    };
    const methods =
      `diagnostic hover completion signatureHelp definition declaration typeDefinition references documentHighlight
      documentSymbol codeAction prepareRename foldingRange inlayHint semanticTokens/full semanticTokens/range`.split(
        /\s+/,
      );
    for (const file of ["a.py", "missing.py", "untitled:never-opened"]) {
      for (const method of methods) await editor.ask(method, file, params);
      await editor.request("taipan/revealType", { textDocument: { uri: editor.uri(file) }, ...params });
    }
    editor.assertNoErrorsLogged();
  });

  it("drops a request that is cancelled while it waits", async () => {
    const editor = await start({ settings: () => sleep(100, {}) });
    const source = new CancellationTokenSource();
    const request = editor.request("workspace/symbol", { query: "" }, source.token);
    source.cancel();
    await assert.rejects(request, { code: LSPErrorCodes.RequestCancelled });
  });

  it("answers other requests during a long one, and stops that when it is cancelled", async () => {
    const text = "def f(x):\n    return [x, x + 1]\n".repeat(500);
    const editor = await start({
      files: Object.fromEntries(Array.from({ length: 400 }, (_, index) => [`m${index}.py`, text])),
    });
    const source = new CancellationTokenSource();
    const request = editor.request("workspace/symbol", { query: "g" }, source.token);
    await editor.ask("foldingRange", "m0.py");
    source.cancel();
    await assert.rejects(request, { code: LSPErrorCodes.RequestCancelled });
  });

  const GUARDS = "def f(x: str | None):\n" + "    print(len([1, 2]))\n".repeat(2000) + "    $0x.upper()$0\n";
  for (const [work, text, kind] of [
    ["fixes are tried", GUARDS, "quickfix"],
    ["a file is annotated", "def f(x):\n    return x\nf(1)\n", "source.annotate"],
  ]) {
    it(`completes while ${work}, and stops that when it is cancelled`, async () => {
      const editor = await start();
      const { textDocument, range } = editor.type("a.py", text);
      const cursor = editor.type("b.py", '"".$0');
      await editor.problems("a.py");
      const source = new CancellationTokenSource();
      const params = { textDocument, range, context: { diagnostics: [], only: [kind] } };
      const request = editor.request("textDocument/codeAction", params, source.token);
      assert.ok((await editor.ask("completion", cursor)).items.some(({ label }) => label === "upper"));
      source.cancel();
      await assert.rejects(request, { code: LSPErrorCodes.RequestCancelled });
    });
  }

  it("refuses requests before `initialize` and after `shutdown`, and then exits with 0", async () => {
    const editor = await start({ initialize: false });
    await assert.rejects(editor.ask("diagnostic", "a.py"), { code: ErrorCodes.ServerNotInitialized });
    await assert.rejects(editor.request("initialize", {}), { code: ErrorCodes.InvalidParams });
    await editor.request("initialize", { processId: null, rootUri: null, capabilities: {} });
    await editor.request("shutdown");
    await assert.rejects(editor.ask("diagnostic", "a.py"), { code: ErrorCodes.InvalidRequest });
    editor.notify("exit", undefined);
    assert.equal(await editor.server.exited, 0);
  });

  it("exits when its input closes", async () => {
    const editor = await start();
    await assertServes(editor);
    editor.server.stdin.end();
    assert.equal(await editor.server.exited, 1);
  });

  it("exits when the editor's process is gone, though its input stays open", async () => {
    const parent = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
    const editor = await start({ initialize: { processId: parent.pid } });
    parent.kill();
    assert.equal(await editor.server.exited, 1);
  });
});
