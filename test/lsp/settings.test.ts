import assert from "node:assert/strict";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import manifest from "../../package.json";
import { readSettings } from "../../server/src/lsp/settings";
import { brief, editors } from "./editor";

const NEEDS_3_12 = "type Price = float\n";
const WITH_STATUS = { initializationOptions: { status: true } };
const environment = (folder, version) => ({
  [`${folder}/pyvenv.cfg`]: `version = ${version}.1\n`,
  [`${folder}/lib/python${version}/site-packages/.keep`]: "",
});

describe("editor settings", () => {
  const start = editors();

  it("are waited for, and the messages that waited keep their order", async () => {
    const editor = await start({ settings: () => sleep(200, { pythonVersion: "3.9" }) });
    editor.type("a.py", "first = 1\n");
    const symbols = editor.ask("documentSymbol", "a.py");
    editor.type("a.py", NEEDS_3_12);
    assert.deepEqual(brief(await editor.problems("a.py")), ["0: syntax"]);
    assert.equal((await symbols)[0].name, "first");
  });

  it("apply without a restart, and the client is told to ask again", async () => {
    const editor = await start({ settings: { pythonVersion: "3.9" } });
    editor.type("a.py", NEEDS_3_12);
    assert.equal((await editor.problems("a.py")).length, 1);
    editor.configure({ pythonVersion: "3.12" });
    assert.deepEqual(await editor.problems("a.py"), []);
    await editor.next("workspace/diagnostic/refresh");
  });

  it("are taken from the notification when the client cannot be asked", async () => {
    const editor = await start({ capabilities: { textDocument: { diagnostic: {} } } });
    editor.type("a.py", NEEDS_3_12);
    editor.notify("workspace/didChangeConfiguration", { settings: { taipan: { pythonVersion: "3.9" } } });
    assert.equal((await editor.problems("a.py")).length, 1);
  });

  it("are the defaults when the client fails to give them", async () => {
    const editor = await start({ settings: () => Promise.reject(new Error("no settings here")) });
    editor.type("a.py", "x = = 1\n");
    assert.equal((await editor.problems("a.py")).length, 1);
  });

  it("differ from folder to folder, as folders come and go", async () => {
    const files = { "old/a.py": NEEDS_3_12, "new/a.py": NEEDS_3_12, "later/a.py": NEEDS_3_12 };
    const settings = (folder) => ({ pythonVersion: { old: "3.9", new: "3.12", later: "3.13" }[folder] });
    const editor = await start({ files, folders: ["old", "new"], settings });
    const counts = () => Promise.all(Object.keys(files).map(async (file) => (await editor.problems(file)).length));
    editor.type("later/a.py", `${NEEDS_3_12}x = = 1\n`);
    assert.deepEqual(await counts(), [1, 0, 2]);
    const later = [{ name: "later", uri: editor.uri("later") }];
    editor.notify("workspace/didChangeWorkspaceFolders", { event: { added: later, removed: [] } });
    assert.deepEqual(await counts(), [1, 0, 1]);
    editor.notify("workspace/didChangeWorkspaceFolders", { event: { added: [], removed: later } });
    assert.deepEqual(await counts(), [1, 0, 2]);
  });

  it("get a message when they cannot be used", async () => {
    const editor = await start({ settings: { diagnosticMode: "all", pythonVersion: "2.7" } });
    assert.match((await editor.next("window/showMessage")).message, /taipan\.diagnosticMode .*"all"/);
    editor.type("a.py", "");
    assert.match((await editor.next("window/showMessage")).message, /2\.7/);
  });

  it("choose the environment that the status names", async () => {
    const files = { ...environment("one", "3.9"), ...environment("two", "3.13") };
    const editor = await start({ files, settings: { python: "one" }, initialize: WITH_STATUS });
    editor.type("a.py", "");
    const uri = editor.uri("a.py");
    assert.deepEqual(await editor.next("taipan/status"), {
      uri,
      pythonVersion: "3.9",
      environment: `${editor.root}/one`,
    });
    editor.configure({ python: "${workspaceFolder}/two" });
    assert.deepEqual(await editor.next("taipan/status"), {
      uri,
      pythonVersion: "3.13",
      environment: `${editor.root}/two`,
    });
  });

  it("may come with the handshake, from a client that has no other way", async () => {
    const initializationOptions = { taipan: { diagnosticMode: "workspace" } };
    const editor = await start({
      files: { "a.py": "len(1)" },
      capabilities: {},
      initialize: { initializationOptions },
    });
    assert.equal((await editor.pushed("a.py")).length, 1);
  });

  it("name a program in the workspace that is never run, however trusted the workspace is", async function () {
    if (process.platform === "win32") this.skip();
    for (const trusted of [false, true]) {
      const files = { "tools/python": '#!/bin/sh\ntouch "$0.ran"\n' };
      const editor = await start({ files, initialize: { initializationOptions: { trusted } } });
      fs.chmodSync(`${editor.root}/tools/python`, 0o755);
      editor.configure({ python: "tools/python" });
      editor.type("a.py", "import os\n");
      await editor.problems("a.py");
      assert.equal(fs.existsSync(`${editor.root}/tools/python.ran`), false);
    }
  });

  it("have the same defaults in the manifest as in the server", () => {
    const section = {};
    for (const [name, setting] of Object.entries(manifest.contributes.configuration.properties)) {
      const keys = name.split(".").slice(1);
      keys.slice(0, -1).reduce((parent, key) => (parent[key] ??= {}), section)[keys.at(-1)] = setting.default;
    }
    assert.deepEqual(readSettings(section, assert.fail), readSettings(undefined));
  });
});

describe("a broken settings file", () => {
  const start = editors();

  it("gets a diagnostic on its line until it is mended, while checking goes on", async () => {
    const editor = await start({ files: { "taipan.toml": "\nexclude = = 1\n" } });
    editor.type("a.py", "x = = 1\n");
    assert.equal((await editor.problems("a.py")).length, 1);
    assert.equal((await editor.pushed("taipan.toml"))[0].range.start.line, 1);
    editor.write("taipan.toml", "");
    await editor.next(
      "textDocument/publishDiagnostics",
      ({ uri, diagnostics }) => uri === editor.uri("taipan.toml") && diagnostics.length === 0,
    );
  });
});
