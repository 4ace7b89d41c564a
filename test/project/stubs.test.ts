import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { StubPack, bundledStubs } from "../../server/src/project/stubs/stub-pack";
import { parseFile } from "../../server/src/syntax/parser";
import { makeFolder, workspaceIn } from "./folders";

function stubsIn(pack, folder) {
  return [...pack.list(folder)].flatMap(([name, kind]) =>
    kind === "file" ? [path.join(folder, name)] : stubsIn(pack, path.join(folder, name)),
  );
}

describe("the bundled stubs", () => {
  it("all parse with their docstrings stripped", () => {
    const pack = bundledStubs();
    const stubs = stubsIn(pack, pack.standardLibrary).concat(stubsIn(pack, pack.thirdParty));
    const stripped = stubs.filter((stub) => pack.docstrings(stub).length > 0);
    const options = { version: 314, isStub: true, isNotebook: false };
    assert.ok(stripped.length > 100);
    assert.deepEqual(
      stripped.filter((stub) => parseFile(pack.text(stub), options).problems.length > 0),
      [],
    );
  });

  it("give a declaration's docstring on request", () => {
    const workspace = workspaceIn(makeFolder());
    const builtins = workspace.projectOf("untitled:1").standardModule("builtins").load();
    const named = (body, name) => body.find((statement) => statement.name?.text === name);
    const text = named(builtins.parsed.tree.body, "str");
    const docstring = (node) => workspace.stubDocstring(builtins, node);
    assert.match(docstring(named(text.body, "upper")), /^Return a copy of the string converted to uppercase/);
    assert.match(docstring(text), /Create a new string object/);
    assert.equal(docstring(named(builtins.parsed.tree.body, "_FormatMapMapping")), undefined);
    assert.equal(builtins.source.text.includes("converted to uppercase"), false);
  });

  it("are written out for an editor, somewhere else if the cache cannot be written", () => {
    const saved = process.env;
    try {
      const cache = makeFolder({ blocked: "" });
      for (const [folder, isInPlace] of [
        [cache, true],
        [`${cache}/blocked`, false],
      ] as const) {
        process.env = { ...saved, XDG_CACHE_HOME: folder, TMPDIR: cache };
        const pack = new StubPack(path.join(__dirname, "../../dist/typeshed.pack"));
        const stub = path.join(pack.standardLibrary, "os/path.pyi");
        const written = pack.extract(stub);
        assert.equal(fs.readFileSync(written, "utf8"), pack.text(stub));
        assert.equal(written === stub, isInPlace);
        fs.rmSync(path.dirname(written), { recursive: true });
      }
    } finally {
      process.env = saved;
    }
  });
});
