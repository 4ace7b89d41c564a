import assert from "node:assert/strict";
import { projects } from "./project";

describe("references", () => {
  const open = projects();
  const finds = (title, files, includeDeclaration = true) =>
    it(title, async () => {
      const { editor, cursor, expected, mark } = await open(files);
      assert.deepEqual(mark(await editor.ask("references", cursor, { context: { includeDeclaration } })), expected);
    });

  finds("are found in files that are not open", {
    "lib.py": "def «$0make»(): ...\n",
    "a.py": "from lib import «make»\n«make»()  # make\n",
    "b.py": "import lib\nlib.«make»()\ndef f(make): return make\n",
  });
  finds("can leave out the declaration", "def make(): ...\n«$0make»()\n", false);
  finds("of a library's name are those in the workspace", {
    "a.py": "from os import «getcwd»\n«$0getcwd»()\n",
    "b.py": "import os\nos.«getcwd»()\n",
  });
  finds("of a module include its imports", {
    "a.py": "import «$0lib»\n«lib».x\n",
    "b.py": "from «lib» import x\n",
    "lib.py": "x = 1\n",
  });
  finds(
    "of a method include its overrides",
    "class A:\n    def «$0f»(self): ...\nclass B(A):\n    def «f»(self): ...\nclass C:\n    def f(self): ...\nB().«f»()\nC().f()\n",
  );
  finds(
    "do not join classes through a library's method",
    "class A(dict):\n    def «$0clear»(self): ...\nclass B(dict):\n    def clear(self): ...\nA().«clear»()\n{}.clear()\n",
  );

  finds("of a constructor include the calls that run it", {
    "pens.py": `
      class Pen:
          def «$0__init__»(self, size): ...
          @classmethod
          def small(cls): return «cls»(1)
      class Plain(Pen): ...
      class Own(Pen):
          def __init__(self): super().«__init__»(2)
      «Pen»(1), «Plain»(2), Own(), isinstance(1, Pen)
      `,
    "farm.py": "import pens\nfrom pens import Pen as Fold\n«Fold»(1), pens.«Pen»(2)\n",
  });

  it("are found in an untitled buffer", async () => {
    const { editor, cursor } = await open({ "lib.py": "$0size = 1\n" });
    editor.type("untitled:Untitled-1", "from lib import size\n");
    const found = await editor.ask("references", cursor, { context: { includeDeclaration: false } });
    assert.deepEqual(
      found.map(({ uri }) => uri),
      ["untitled:Untitled-1"],
    );
  });

  it("are highlighted in the file alone, as reads and writes", async () => {
    const { editor, cursor } = await open({
      "main.py": "size = 1\nprint($0size)\nsize += 1\ndel size\n",
      "other.py": "from main import size\n",
    });
    const highlights = await editor.ask("documentHighlight", cursor);
    assert.deepEqual(
      highlights.map(({ range, kind }) => `${range.start.line} ${kind === 3 ? "write" : "read"}`),
      ["0 write", "1 read", "2 write", "3 write"],
    );
  });
});
