import assert from "node:assert/strict";
import { FULL_CAPABILITIES } from "./editor";
import { projects } from "./project";

/** How hovers, signatures and fixes reach a client. What they say is tested with each of them. */
describe("over the protocol", () => {
  const open = projects();
  const OPTIONAL = "def f(name: str | None) -> None:\n    print($0name.upper())\n";
  const OVERLOADS = `
    from typing import overload
    @overload
    def f(a: int) -> int: ...
    @overload
    def f(a: str, b: bytes) -> str: ...
    def f(a, b=b""): ...
    f("", $0)
    `;

  it("a hover is Markdown, or plain text for a client that declares nothing", async () => {
    const rich = await open(OPTIONAL);
    const hover = await rich.editor.ask("hover", rich.cursor);
    assert.equal(rich.editor.textAt(hover, "main.py"), "name");
    assert.match(hover.contents.value, /^```taipan\nname: str \| None\n```/);
    const { editor, cursor } = await open(OPTIONAL, { capabilities: {} });
    const { contents } = await editor.ask("hover", cursor);
    assert.equal(contents.kind, "plaintext");
    assert.match(contents.value, /^name: str \| None/);
  });

  it("a hover's code block outlasts the fences in the user's text", async () => {
    const { editor, cursor } = await open('from typing import Final\n$0text: Final = "```"\n');
    assert.match((await editor.ask("hover", cursor)).contents.value, /^````taipan\n.*"```".*\n````/);
  });

  it("a selection has a type", async () => {
    const { editor } = await open("");
    const { contents } = await editor.request("taipan/revealType", editor.type("main.py", "print($01 / 2$0)\n"));
    assert.match(contents.value, /1 \/ 2: float/);
  });

  it("signature help marks the overload and the parameter", async () => {
    const { editor, cursor } = await open(OVERLOADS);
    const { signatures, activeSignature, activeParameter } = await editor.ask("signatureHelp", cursor);
    assert.deepEqual([signatures.length, activeSignature, activeParameter], [2, 1, 1]);
    assert.equal(signatures[1].label.slice(...signatures[1].parameters[1].label), "b: bytes");
  });

  it("signature help gives parameters as text to a client that knows no offsets", async () => {
    const { editor, cursor } = await open(OVERLOADS, { capabilities: {} });
    assert.equal((await editor.ask("signatureHelp", cursor)).signatures[1].parameters[1].label, "b: bytes");
  });

  it("a completion has a row with its check, unless the setting is off", async () => {
    const { editor, cursor } = await open("def f(name: str | None) -> None:\n    print(name.$0)\n");
    const accepted = async () => {
      const { textEdit, additionalTextEdits = [] } = (await editor.completions(cursor)).findLast(({ label }) =>
        label.startsWith("upper"),
      );
      return editor.afterEdits("main.py", [textEdit, ...additionalTextEdits]);
    };
    assert.match(await accepted(), /name is (not )?None[^]*name\.upper/);
    editor.configure({ completions: { insertGuards: false } });
    assert.match(await accepted(), /None:\n {4}print\(name\.upper\)\n$/);
  });

  it("the preferred fix carries an edit that removes its problem", async () => {
    const { editor } = await open(OPTIONAL);
    const [problem] = await editor.problems("main.py");
    const preferred = (await editor.fixes("main.py", problem)).filter(({ isPreferred }) => isPreferred);
    assert.equal(preferred.length, 1);
    editor.type("main.py", editor.afterWorkspaceEdit(preferred[0].edit)["main.py"]);
    assert.deepEqual(await editor.problems("main.py"), []);
  });

  it("a fix is a command for a client that knows no other kind", async () => {
    const textDocument = { ...FULL_CAPABILITIES.textDocument, codeAction: {} };
    const { editor } = await open(OPTIONAL, { capabilities: { ...FULL_CAPABILITIES, textDocument } });
    const [command] = await editor.fixes("main.py", (await editor.problems("main.py"))[0]);
    await editor.request("workspace/executeCommand", command);
    const { edit } = await editor.next("workspace/applyEdit");
    assert.match(editor.afterWorkspaceEdit(edit)["main.py"], /name is (not )?None/);
  });

  it("a value that the user must fill in is a tab stop, for a client that takes snippets and no other", async () => {
    const text = "import pathlib\ndef f(path: pathlib.Path | None = None) -> str:\n    return $0path.name\n";
    const firstEdit = async (workspaceEdit) => {
      const workspace = { ...FULL_CAPABILITIES.workspace, workspaceEdit };
      const { editor } = await open(text, { capabilities: { ...FULL_CAPABILITIES, workspace } });
      const [{ edit }] = await editor.fixes("main.py", (await editor.problems("main.py"))[0]);
      return edit.documentChanges[0].edits[0];
    };
    const { snippet } = await firstEdit({ documentChanges: true, snippetEditSupport: true });
    assert.deepEqual(snippet, { kind: "snippet", value: "    if path is None:\n        path = ${1:...}\n" });
    assert.match((await firstEdit({ documentChanges: true })).newText, /raise ValueError/);
  });

  it("the annotation fixes come as one action, when they are asked for", async () => {
    const { editor, cursor } = await open("def f(name: str = None) -> None: ...\n");
    const [{ edit }] = await editor.ask("codeAction", cursor, {
      context: { diagnostics: [], only: ["source.fixAll"] },
    });
    assert.match(editor.afterWorkspaceEdit(edit)["main.py"], /name: str \| None = None/);
  });
});
