import assert from "node:assert/strict";
import { projects } from "./project";

describe("faded code", () => {
  const open = projects();
  const tagged = async (editor, { textDocument: { uri } }, tag = 1) =>
    (await editor.ask("diagnostic", uri)).items
      .filter(({ tags }) => tags?.includes(tag))
      .map((item) => ({ ...item, uri }));
  const fades = (title, files, tag?) =>
    it(title, async () => {
      const { editor, cursor, expected, mark } = await open(files);
      assert.deepEqual(mark(await tagged(editor, cursor, tag)), expected);
    });

  fades(
    "is what the flow never reaches",
    `
    import sys
    def f(items):
        for item in items:
            continue
            «print(item)»
        sys.exit()
        «import os
        print(items)»
    `,
  );
  fades(
    "is not a `finally` block, or what only the types rule out",
    "def f(a: int):\n    if a is None:\n        print(a)\n    try:\n        return\n    finally:\n        print(a)\n",
  );
  fades(
    "is an import that nothing uses",
    `
    from __future__ import annotations
    import «os.path», sys, «json as j», re as re
    from typing import «Any», List, Set, Dict, cast
    from collections import deque
    import readline  # noqa: F401
    try:
        import zlib
    except ImportError:
        pass
    __all__ = ["deque"]
    def f(os, a: "List[int]"):
        import «math»
        _b = {}  # type: Dict
        return os, sys, cast("Set", a), "Any"  # Any
    `,
  );
  fades(
    "is a local or a parameter that nothing reads",
    `
    def f(a: int, «b»: int, _c: int):
        «unused» = 1
        first, «second» = a, 2
        count = 0
        count += 1
        kept = 3
        def «inner»(): return kept
        try:
            return f"{first}"
        except OSError as «error»:
            return None
    def g(a):
        b = 1
        return locals()
    `,
  );
  fades(
    "is not a parameter that something else asks for",
    `
    import json
    class Writer(json.JSONEncoder):
        def __init__(self, «size»): print()
        def default(self, o): return 1
        def __exit__(self, kind, error, trace): print()
        def later(self, value): raise NotImplementedError
        def own(self, «value»): return 1
        def hook(self, value): return 1
    class Sub(Writer):
        def hook(self, value): return value
    `,
  );
  fades("is not what a package imports for others", { "pkg/__init__.py": "from os import sep\n" });
  fades(
    "is a deprecated name, once, even when its report is silenced",
    `
    from typing_extensions import deprecated
    @deprecated("Use new")
    def old(): ...
    «old»()
    «old»()  # type: ignore
    `,
    2,
  );

  it("says why a branch is not checked", async () => {
    const text =
      "import sys\nif sys.version_info < (3, 0):\n    a = 1\ndef f():\n    assert sys.platform == 'plan9'\n    c = 3\nraise SystemExit\nb = 2\n";
    const { editor, cursor } = await open(text, { settings: { pythonVersion: "3.12" } });
    assert.deepEqual(
      (await tagged(editor, cursor)).map(({ message }) => message),
      [
        "This code does not run on Python 3.12, so it is not checked",
        `This code does not run on ${process.platform}, so it is not checked`,
        "This code is never reached",
      ],
    );
  });

  it("follows edits inside a body", async () => {
    const text = (body) => `import os\ndef f():\n    ${body}\ndef g():\n    return\n    print(1)\n`;
    const { editor, cursor } = await open(text("pass"));
    const texts = async () => (await tagged(editor, cursor)).map((item) => editor.textAt(item)).sort();
    assert.deepEqual(await texts(), ["os", "print(1)"]);
    editor.type("main.py", text("print(\n        os)"));
    assert.deepEqual(await texts(), ["print(1)"]);
  });
});
