import assert from "node:assert/strict";
import { editors } from "./editor";
import { localServer } from "./servers";

describe("while typing", () => {
  const start = editors(localServer);

  it("a selection grows by the parts of the code", async () => {
    const editor = await start();
    const { position } = editor.type("a.py", 'def f():\n    x = 1\n    print(1, "two $0words")\n');
    const [innermost] = await editor.ask("selectionRange", "a.py", { positions: [position] });
    const texts = [];
    for (let each = innermost; each; each = each.parent) texts.push(editor.textAt(each, "a.py"));
    assert.deepEqual(texts.slice(0, 6), [
      "two words",
      '"two words"',
      '1, "two words"',
      'print(1, "two words")',
      'x = 1\n    print(1, "two words")',
      'def f():\n    x = 1\n    print(1, "two words")',
    ]);
  });

  /** Each case is the text once the character is typed, and the indentation that the cursor's line should then have. */
  const indents = (title, ch, cases) =>
    it(title, async () => {
      const editor = await start();
      for (const [text, wanted] of cases) {
        const cursor = editor.type("a.py", text);
        const edits = await editor.ask("onTypeFormatting", cursor, { ch, options: { tabSize: 4, insertSpaces: true } });
        const line = editor.afterEdits("a.py", edits).split(/\r?\n/)[cursor.position.line];
        assert.equal(/^\s*/.exec(line)[0], wanted, text);
      }
    });

  indents("the line after an exit is dedented", "\n", [
    ["def f(x):\n    if x:\n        return x\n        $0", "    "],
    ["def f(x):\n  raise ValueError(\n    x,\n  )  # why\n  $0\ndef g(): ...\n", ""],
    ["for x in []:\n\tif x:\n\t\tpass\n\telse:\n\t\tcontinue\n\t\t$0", "\t"],
    ["def f(x):\r\n    return\r\n    $0\r\n", ""],
  ]);
  indents("but not where more may follow", "\n", [
    ["def f(x):\n    if x: return x\n    $0", "    "],
    ["def f(x):\n    return (\n    $0\n    )\n", "    "],
    ["def f(x):\n    return (x,\n    $0", "    "],
    ['def f(x):\n    """\n    return x\n    $0\n    """\n', "    "],
    ["def f(x):\n    returned = x\n    $0", "    "],
    ["def f(x):\n    return x\n\n    $0", "    "],
  ]);
  indents("a clause moves under the statement that can take it", ":", [
    ["def f(x):\n    if x:\n        print(x)\n        else:$0", "    "],
    ["if a:\n    if b:\n        c\n    else:\n        d\n        elif e:$0\nrest\n", ""],
    ["try:\n    if a:\n        b\n        except OSError as error:$0", ""],
    ["try:\n    a\nexcept OSError:\n    b\n    finally:$0", ""],
  ]);
  indents("and stays where it is right, or is no clause", ":", [
    ["if a:\n    if b:\n        c\nelse:$0", ""],
    ["if a:\n    if b:\n        c\n    else:$0", "    "],
    ['if a:\n    """\n    else:$0\n    """\n', "    "],
    ["if a:\n    b\n    exceptions:$0", "    "],
    ["while a:\n    b\n    elif c:$0", "    "],
  ]);
});
