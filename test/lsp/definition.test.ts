import assert from "node:assert/strict";
import { installed, projects } from "./project";

describe("going to a definition", () => {
  const open = projects();
  const leads = (title, files, method = "definition") =>
    it(title, async () => {
      const { editor, cursor, expected, mark } = await open(files);
      assert.deepEqual(mark(await editor.ask(method, cursor)), expected);
    });

  leads("finds a variable's first assignment", "«size» = 1\nsize = 2\nprint(si$0ze)\n");
  leads("prefers the annotation", "size = 1\n«size»: int\nprint(size$0)\n");
  leads("finds a parameter from a closure", "def f(«a»):\n    return lambda b: $0a + b\n");
  leads("reads a default in the scope around", "«a» = 1\ndef f(a=$0a): ...\n");
  leads("reads a comprehension's first iterable outside it", "«x» = [1]\n[x for x in $0x]\n");
  leads("skips a class's name that is not bound yet", "«x» = 1\nclass A:\n    x = $0x\n");
  leads("finds a type parameter", "def f[«T»](a: $0T): ...\n");
  leads("looks inside a quoted annotation", 'def f(a: "list[$0A]"): ...\nclass «A»: ...\n');
  leads("looks inside the string of a cast", 'from typing import cast\nclass «A»: ...\ncast("$0A", 1)\n');
  leads("looks inside a type comment", "class «A»: ...\na = None  # type: $0A\n");
  leads("finds the `**kwargs` that takes a keyword", "def make(**«attrs»): ...\nmake($0colour=1)\n");
  leads("looks inside the string of a patch", {
    "a.py": 'from unittest import mock\nmock.patch("lib.Ti$0ll.fetch")\n',
    "lib.py": "class «Till»:\n    def fetch(self): ...\n",
  });
  leads("finds an attribute that is stored on a function", "def tick(): ...\ntick.«count» = 0\nprint(tick.$0count)\n");
  leads("finds what `super()` reaches through a mixin's host", {
    "a.py": "class Logged:\n    def save(self):\n        super().$0save()\n",
    "b.py": "from a import Logged\nclass Row:\n    def «save»(self): ...\nclass Order(Logged, Row): ...\n",
  });
  leads("finds what `__all__` lists", '__all__ = ["$0f"]\ndef «f»(): ...\n');
  leads("finds nothing for other strings", 'def f(): ...\nprint("$0f")\n');
  leads("finds nothing for a name that is not defined", "$0missing\n");
  leads("stops at an import that cannot be resolved", "from nowhere import «a»\n$0a\n");

  leads("follows imports, aliases and stars", {
    "main.py": "from pkg import make as build\n$0build()\n",
    "pkg/__init__.py": "from .inner import *\n",
    "pkg/inner.py": "def «make»(): ...\n",
  });
  leads("finds each part of a module's name", {
    "main.py": "import $0pkg.inner\n",
    "pkg/__init__.py": "«»a = 1\n",
    "pkg/inner.py": "",
  });
  leads("passes over the fallback of an import", {
    "main.py": "try:\n    from lib import f\nexcept ImportError:\n    f = None\n$0f\n",
    "lib.py": "def «f»(): ...\n",
  });
  leads("ends where imports go in a circle", {
    "main.py": "from lib import a\n$0a\n",
    "lib.py": "from main import a\n",
  });

  const shapes = (a, b) => `class A:\n    def ${a}(self): ...\nclass B(A):\n    def ${b}(self): ...\n`;
  leads("finds the member of each arm", `class A:\n    «x» = 1\nclass B:\n    «x» = 2\ndef f(v: A | B): v.$0x\n`);
  leads("follows narrowing", `${shapes("f", "«f»")}def g(a: A):\n    if isinstance(a, B): a.$0f()\n`);
  leads("follows `super()`", `${shapes("«f»", "f")}    def g(self): super().$0f()\n`);
  leads(
    "finds an attribute where `__init__` sets it",
    "class A:\n    def reset(self): self.x = 0\n    def __init__(self): self.«x» = 1\nA().$0x\n",
  );
  leads(
    "finds a property's getter",
    "class A:\n    @property\n    def «x»(self): ...\n    @x.setter\n    def x(self, v): ...\nA().$0x\n",
  );
  leads("works in code that is never reached", `${shapes("«f»", "g")}def h(a: A):\n    return\n    a.$0f()\n`);
  leads("finds a keyword's parameter", "class A:\n    def __init__(self, «size»): ...\nA($0size=1)\n");
  leads("finds a dataclass's field", "import dataclasses\n@dataclasses.dataclass\nclass A:\n    «x»: int\nA($0x=1)\n");
  leads("finds a TypedDict's key", 'import typing\nclass A(typing.TypedDict):\n    «x»: int\ndef f(a: A): a["$0x"]\n');
  leads(
    "finds a field that a call declares",
    'import collections\nP = collections.namedtuple("P", «"x y"»)\nP(1, 2).$0y\n',
  );

  const overloads = (second, last) =>
    `from typing import overload\n@overload\ndef f(a: int) -> int: ...\n@overload\ndef ${second}(a: str) -> str: ...\ndef ${last}(a): ...\n$0f("")\n`;
  leads("goes to the implementation of overloads", overloads("f", "«f»"));
  leads("takes the chosen overload for the declaration", overloads("«f»", "f"), "declaration");

  const stubbed = (inStub, inSource) => ({
    "main.py": "import lib\nlib.Box().$0open()\n",
    ...installed({
      "lib-stubs/__init__.pyi": `class Box:\n    def ${inStub}(self) -> None: ...\n`,
      "lib/__init__.py": "from ._box import Box\n",
      "lib/_box.py": `class Box:\n    def ${inSource}(self): pass\n`,
    }),
  });
  leads("goes into the source that a stub describes", stubbed("open", "«open»"));
  leads("stays in the stub for the declaration", stubbed("«open»", "open"), "declaration");
  leads("stays in the stub when the source lacks the name", stubbed("«open»", "other"));

  it("goes into the bundled stubs, which it writes out", async () => {
    const { editor, cursor } = await open('"".$0upper()\n');
    const [location] = await editor.ask("definition", cursor);
    assert.match(location.uri, /builtins\.pyi$/);
    assert.equal(editor.textAt(location), "upper");
  });

  leads(
    "finds the class of each arm but None",
    "class «A»: ...\nclass «B»: ...\ndef f(v: A | B | None): $0v\n",
    "typeDefinition",
  );
  leads("finds the class of a member's value", "class «A»: ...\nclass B:\n    a = A()\nB().$0a\n", "typeDefinition");
});
