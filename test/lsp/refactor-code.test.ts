import assert from "node:assert/strict";
import { projects } from "./project";
import { actions } from "./refactoring";

describe("extracting a variable", () => {
  const { gives, refuses, skips } = actions("refactor.extract.variable");
  gives(
    "names it after the expression",
    "def f(row: dict[str, int]):\n    print($0row['size']$0 + 1)\n",
    "def f(row: dict[str, int]):\n    size = row['size']\n    print(size + 1)\n",
  );
  gives(
    "keeps the order of calls",
    "def f(get_a, get_b):\n    print(get_a(), $0get_b()$0)\n",
    "def f(get_a, get_b):\n    a = get_a()\n    b = get_b()\n    print(a, b)\n",
  );
  gives(
    "gives a lone generator's call its parentheses back",
    "sum$0(n for n in [1])$0\n",
    "value = (n for n in [1])\nsum(value)\n",
  );
  gives("keeps line breaks legal", "print($01 +\n      2$0)\n", "value = (1 +\n      2)\nprint(value)\n");
  refuses("what runs on a condition", "def f(a):\n    return a and $0a.size$0\n", /only on some condition/);
  refuses("a loop's test", "def f(a):\n    while $0a.pop()$0: pass\n", /more than once/);
  skips("for a target", "def f(a):\n    $0a.size$0 = 1\n");
});

describe("inlining a variable", () => {
  const { gives, refuses } = actions("refactor.inline");
  gives(
    "adds the parentheses that are needed, and keeps the comment",
    "def f(a: int):\n    $0n = a + 1  # why\n    return n * 2, n\n",
    "def f(a: int):\n    # why\n    return (a + 1) * 2, a + 1\n",
  );
  gives(
    "moves a call to its one use",
    "def f(g):\n    r = g()\n    return str($0r)\n",
    "def f(g):\n    return str(g())\n",
  );
  gives(
    "takes one of several assignments",
    "def f(s: str):\n    $0t = s.strip()\n    t = t.lower()\n    return t\n",
    "def f(s: str):\n    t = s.strip().lower()\n    return t\n",
  );
  refuses("to call twice", "def f(g):\n    $0r = g()\n    return r, r\n", /more than once/);
  refuses("to reorder calls", "def f(g, h):\n    $0r = g()\n    return h(), r\n", /Code that runs before/);
  refuses("to unshare a list", "def f():\n    $0r = []\n    r.append(1)\n    return r\n", /new object/);
  refuses("past an assignment", "def f(a):\n    $0r = a\n    a = 2\n    return r, a\n", /`a` may change/);
  refuses("past a store", "def f(a):\n    $0r = a.x\n    a.x = 2\n    return r\n", /Code that runs before/);
  refuses(
    "past a call",
    "def f(a: list[int]):\n    $0n = len(a)\n    a.pop()\n    return n\n",
    /Code that runs before/,
  );
  refuses(
    "into a scope that hides a name",
    "def f(a: int):\n    $0r = a\n    return [r for a in 'x']\n",
    /something else/,
  );
  refuses("to hide a problem", "def f():\n    $0n: int = 'a'\n    return n\n", /would hide a problem/);
  refuses(
    "to cause a problem",
    "from typing import Any\ndef f():\n    $0n: Any = 1\n    return lambda: n.size\n",
    /new problem/,
  );
  refuses("one of two values", "def f(a):\n    $0r = 1\n    if a: r = 2\n    return r\n", /another value/);
  refuses(
    "what another module imports",
    { "main.py": "$0n = 1\nprint(n)\n", "b.py": "from main import n\n" },
    /`b` uses/,
  );
});

describe("extracting a function", () => {
  const { gives, refuses } = actions("refactor.extract.function");
  gives(
    "annotates the parameters with their narrowed types",
    `
    def f(name: str | None, n: int):
        if name is None:
            return 0
        $0text = name * n  # why
        size = len(text)$0
        return size
    `,
    `
    def _extracted(name: str, n: int) -> int:
        text = name * n  # why
        size = len(text)
        return size


    def f(name: str | None, n: int):
        if name is None:
            return 0
        size = _extracted(name, n)
        return size
    `,
  );
  gives(
    "makes a method of what uses self, and awaits",
    `
    class A:
        async def f(self, n: int):
            $0await self.f(n)$0
    `,
    `
    class A:
        async def f(self, n: int):
            await self._extracted(n)

        async def _extracted(self, n: int) -> None:
            await self.f(n)
    `,
  );
  gives(
    "carries a value round a loop, and through a branch that leaves it alone",
    `
    def f(ns: list[int]):
        best = 0
        for n in ns:
            $0if n > best:
                best = n$0
    `,
    `
    def _extracted(n: int, best: int) -> int:
        if n > best:
            best = n
        return best


    def f(ns: list[int]):
        best = 0
        for n in ns:
            best = _extracted(n, best)
    `,
  );
  gives(
    "takes an expression out of a comprehension",
    "def f(ns: list[int]):\n    return [$0n + 1$0 for n in ns]\n",
    "def _extracted(n: int) -> int:\n    return n + 1\n\n\ndef f(ns: list[int]):\n    return [_extracted(n) for n in ns]\n",
  );
  gives(
    "hands on yields, and leaves the inside of a string as it is",
    'def f():\n    if f:\n        $0yield """a\n        b"""$0\n',
    'def _extracted():\n    yield """a\n        b"""\n\n\ndef f():\n    if f:\n        yield from _extracted()\n',
  );
  refuses("an early return", "def f(a):\n    $0if a: return 1$0\n    return 2\n", /some paths/);
  refuses("a break", "def f(a):\n    while a:\n        $0break$0\n", /loop outside/);
  refuses("to split a closure", "def f():\n    g = lambda: n\n    $0n = 1\n    g()$0\n", /shares `n`/);
  refuses(
    "to lose a value to an exception",
    "def f(g):\n    n = 0\n    try:\n        $0n = 1\n        g()$0\n    finally:\n        print(n)\n",
    /after an exception/,
  );
  gives(
    "leaves out annotations that would undo a narrowing",
    "class A:\n    n: int | None\n\n\ndef f(a: A):\n    if a.n:\n        $0return a.n + 1$0\n",
    "class A:\n    n: int | None\n\n\ndef _extracted(a):\n    return a.n + 1\n\n\ndef f(a: A):\n    if a.n:\n        return _extracted(a)\n",
  );
});

describe("refactorings for a client that cannot resolve an action", () => {
  const open = projects();
  it("come with their edits, and only when they are asked for", async () => {
    const { editor, cursor } = await open("print($01 + 2$0)\n");
    assert.deepEqual(await editor.ask("codeAction", cursor, { context: { diagnostics: [] } }), []);
    const [{ edit }] = await editor.ask("codeAction", cursor, { context: { diagnostics: [], triggerKind: 1 } });
    assert.deepEqual(editor.afterWorkspaceEdit(edit), { "main.py": "value = 1 + 2\nprint(value)\n" });
  });
});
