// Shapes whose cost would explode if some answer were not shared. Past its limit of steps, a body is `too-complex`.
import assert from "node:assert/strict";
import { codesIn, makeFolder, workspaceIn } from "../project/folders";

const times = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");

const SHAPES = {
  "a helper with many branches": `class N:\n    kind: int\n    up: "N | None"\ndef is_plain(n: N) -> bool:\n${times(12, (i) => `    if n.up is not None and n.up.kind == ${i} or n.kind == ${i} and n.up:\n        return ${i % 2 ? "True" : "False"}`)}\n    return n.up is None\ndef f(n: N) -> None:\n    if is_plain(n): print(n.up)`,
  "helpers that each call the one before twice": `def h0(x: int | None) -> bool: return x is not None\n${times(40, (i) => `def h${i + 1}(x: int | None) -> bool: return h${i}(x) and x != ${i} or h${i}(x)`)}\ndef f(x: int | None) -> None:\n    if h40(x): print(x + 1)`,
  "a mixin whose `self` is a protocol with the same method": `from typing import Protocol\nclass Finds[T](Protocol):\n    kind: type[T]\n    def find(self, key: int) -> T | None: ...\nclass Mixin[T]:\n    def find(self: Finds[T], key: int) -> T | None: ...\nclass Words(Mixin[str]):\n    kind: type[str] = str\nWords().find(1)`,
  "calls that fan out with ever new types": `def f0(x): return x\n${times(30, (i) => `def f${i + 1}(x): return f${i}([x]) or f${i}((x, 1)) or f${i}({"a": x})`)}\nf30(1)`,
  "containers that are put into one another": `def f():\n    a = []\n    b = {}\n    for _ in range(9):\n        a.append(b)\n        b["k"] = a\n        a.append([a])\n    return a`,
  "methods that each call the one before twice": `class C:\n    x: int | None = None\n    def m0(self): self.x = 1\n${times(40, (i) => `    def m${i + 1}(self):\n        self.m${i}()\n        self.m${i}()`)}\ndef f(c: C) -> None:\n    c.m40()\n    print(c.x)`,
  "an extended fact that is used between many calls": `def f(xs: list[str | None], i: int) -> None:\n    if xs[i] is not None:\n${times(90, () => "        print(xs[i].upper())")}`,
  "a record that gains a key in each branch": `def f(n: int):\n    d = {"k": 0}\n${times(200, (i) => `    if n == ${i}: d["k${i}"] = [d]`)}\n    return d`,
};

describe("a hard shape", () => {
  const root = makeFolder();
  const workspace = workspaceIn(root, { pythonVersion: "3.13" });
  for (const [name, text] of Object.entries(SHAPES)) {
    it(`is checked whole: ${name}`, () => {
      workspace.open(`${root}/a.py`, `${text}\nwrong: str = 1\n`);
      assert.deepEqual(codesIn(workspace, `${root}/a.py`), [`${text.split("\n").length + 1}: assignment`]);
    });
  }
});
