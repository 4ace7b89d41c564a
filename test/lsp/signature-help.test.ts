import assert from "node:assert/strict";
import { editors } from "./editor";
import { localServer } from "./servers";

const SOURCE = `from typing import overload
@overload
def parse(data: str) -> str: ...
@overload
def parse(data: bytes, encoding: str) -> bytes: ...
def parse(data, encoding=""):
    """Reads it."""
parse(b"", $0
`;

describe("signature help over LSP", () => {
  const start = editors(localServer);

  it("gives every overload, with the active one and its parameter", async () => {
    const editor = await start();
    const { signatures, activeSignature, activeParameter } = await editor.ask(
      "signatureHelp",
      editor.type("a.py", SOURCE),
    );
    assert.deepEqual(
      signatures.map(({ label }) => label),
      ["parse(data: str) -> str", "parse(data: bytes, encoding: str) -> bytes"],
    );
    assert.deepEqual([activeSignature, activeParameter], [1, 1]);
    const { label, parameters, documentation } = signatures[1];
    assert.equal(label.slice(...parameters[1].label), "encoding: str");
    assert.deepEqual(documentation, { kind: "markdown", value: "Reads it." });
  });

  it("gives a client that declares nothing plain strings", async () => {
    const editor = await start({ capabilities: {} });
    const { signatures } = await editor.ask("signatureHelp", editor.type("a.py", SOURCE));
    assert.deepEqual(signatures[0], {
      label: "parse(data: str) -> str",
      documentation: "Reads it.",
      parameters: [{ label: "data: str" }],
    });
  });

  it("gives nothing outside a call", async () => {
    const editor = await start();
    assert.equal(await editor.ask("signatureHelp", editor.type("a.py", "print(1)$0\n")), null);
  });
});
