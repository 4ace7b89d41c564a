import assert from "node:assert/strict";
import { installed, projects } from "./project";

describe("rename", () => {
  const open = projects();
  const renames = (title, files, options?) =>
    it(title, async () => {
      const { editor, cursor, expected } = await open(files, options);
      const renamed = Object.entries(expected).map(([file, text]) => [file, text.replace(/«.*?»/g, "fresh")]);
      const edit = await editor.ask("rename", cursor, { newName: "fresh" });
      assert.deepEqual(editor.afterWorkspaceEdit(edit), Object.fromEntries(renamed));
    });
  const refuses = (title, files, reason, newName = "fresh") =>
    it(`refuses ${title}`, async () => {
      const { editor, cursor } = await open(files);
      await assert.rejects(editor.ask("rename", cursor, { newName }), reason);
    });

  const warns = (title, text, warning) =>
    it(`warns of ${title}`, async () => {
      const { editor, cursor } = await open(text);
      assert.ok(await editor.ask("rename", cursor, { newName: "fresh" }));
      assert.match((await editor.next("window/showMessage")).message, warning);
    });
  warns(
    "a new problem",
    "class A:\n    def $0read(self, n=-1) -> str: return ''\nimport json\njson.load(A())\n",
    /new problem/,
  );
  warns(
    "a use on a value of unknown type",
    "class A:\n    def $0run(self): ...\ndef f(a): a.run()\n",
    /unknown type, on line 3/,
  );
  warns(
    "a name that is put together",
    "class A:\n    def $0on_key(self): ...\n    def f(self, kind): getattr(self, f'on_{kind}')()\n",
    /`getattr` on line 3/,
  );

  it("offers the name at the cursor, or says at once why not", async () => {
    const { editor, cursor } = await open("def ma$0ke(): ...\n");
    assert.equal(editor.textAt({ range: await editor.ask("prepareRename", cursor) }, "main.py"), "make");
    assert.equal(await editor.ask("prepareRename", editor.type("main.py", 'x = "te$0xt"\n')), null);
    await assert.rejects(editor.ask("prepareRename", editor.type("main.py", "$0len\n")), /standard library/);
  });

  renames(
    "follows a variable through scopes, f-strings and patterns",
    `
    def f(items):
        «$0n» = 0
        def g():
            nonlocal «n»
            «n» += 1
        match items:
            case [«n»]: return f"{«n»:{«n»}} n"
        return [n for n in range(«n»)], lambda n=«n»: n
    n = 1
    `,
  );
  renames("follows `global`", "«$0a» = 1\ndef f():\n    global «a»\n    «a» = 2\ndef g():\n    a = 3\n");
  renames("knows that Python normalises names", "«$0file» = 1\nprint(«ﬁle»)\n");
  renames("changes imports, `__all__` and quoted annotations, and keeps aliases", {
    "pkg/__init__.py": 'from .box import «Box» as «Box»\n__all__ = ["«Box»"]\n',
    "pkg/box.py": 'class «Box»:\n    """A Box."""\n    def copy(self) -> "list[«Box»]": ...\n',
    "a.py": 'from typing import Literal, cast\nfrom pkg import *\nb: Literal["Box"] = cast("«Box»", «$0Box»())\n',
    "b.py": "import pkg.box\nfrom pkg import «Box» as Crate\nCrate(pkg.box.«Box»)\n",
  });
  renames("reaches the files that the settings do not include in a check", {
    "src/lib.py": "def «$0f»(): ...\n",
    "tests/test_lib.py": "from lib import «f»\n",
    "pyproject.toml": '[tool.mypy]\nfiles = ["src"]\n',
  });
  renames("follows an attribute that is stored from outside its class", {
    "box.py": "class Box:\n    def area(self):\n        return self.«$0size»\nclass Bag:\n    size = 1\n",
    "make.py": "from box import Bag, Box\nbox = Box()\nbox.«size» = 2\nprint(Box().«size», Bag().size)\n",
  });
  renames("follows a mixin's use of what its hosts have", {
    "mixin.py": "class Greeting:\n    def greet(self):\n        return self.«name»\n",
    "hosts.py":
      "from mixin import Greeting\nclass A(Greeting):\n    «$0name» = 1\nclass B(Greeting):\n    «name» = 2\n",
  });
  renames(
    "leaves an attribute that the function stores under its parameter's name",
    "class A: ...\ndef f(a: A, «$0size»):\n    a.size = «size»\nprint(A().size)\n",
  );
  renames("follows a stored attribute out of the function that stores it", {
    "lib.py": "class A: ...\ndef f(a: A):\n    a.«$0size» = 1\n",
    "app.py": "from lib import A\nprint(A().«size»)\n",
  });
  renames("changes only the alias", { "main.py": "import os.path as «p»\n«$0p».join\n" });
  renames("reaches code for another platform", {
    "lib.py": "def «$0f»(): ...\n",
    "a.py": 'import sys, lib\nif sys.platform == "plan9":\n    from lib import «f»\n    «f»(lib.«f»)\n',
  });
  renames("keeps a stub in step with its source", {
    "lib.py": "class A:\n    def f(self, «size»): return «size»\n",
    "lib.pyi": "class A:\n    def f(self, «size»: int) -> int: ...\n",
    "a.py": "import lib\nlib.A().f(«$0size»=1)\n",
  });
  renames(
    "crosses projects",
    {
      "one/pyproject.toml": "",
      "one/lib.py": "«$0size» = 1\n",
      "two/pyproject.toml": '[tool.taipan]\nextra-paths = ["../one"]\n',
      "two/app.py": "from lib import «size»\n",
    },
    { folders: ["one", "two"] },
  );
  renames(
    "changes the name that a TypeVar repeats",
    'import typing\n«$0T» = typing.TypeVar("«T»")\ndef f(a: «T»): ...\n',
  );

  renames(
    "changes keyword arguments, in overloads and overrides too",
    `
    import functools, typing
    class A:
        @typing.overload
        def f(self, «size»: int): ...
        @typing.overload
        def f(self, «size»: str): ...
        def f(self, «$0size»): return «size»
        def g(self, size): self.f(«size»=size)
    class B(A):
        def f(self, «size»): super().f(«size»=«size»)
    functools.partial(B().f, «size»=1)
    `,
  );
  renames(
    "changes keywords behind a decorator",
    "import functools\n@functools.cache\ndef f(«$0n»): return «n»\nf(«n»=1)\n",
  );
  renames("changes a lambda's keyword", "f = lambda «$0n»: «n»\nf(«n»=1)\n");
  renames(
    "follows keywords that a constructor passes on",
    `
    class A:
        def __init__(self, «$0size»): self.size = «size»
    class B(A):
        def __init__(self, **rest): super().__init__(**rest)
    class C(A):
        def __init__(self, size): super().__init__(«size»=size)
    B(«size»=1), C(size=1)
    `,
  );
  renames("changes overrides above, below and beside", {
    "base.py": "class A:\n    def «f»(self): ...\nclass Other:\n    def f(self): ...\n",
    "b.py": "from base import A\nclass B(A):\n    def «$0f»(self): super().«f»()\n",
    "c.py": 'from base import A\nclass C(A):\n    def «f»(self): ...\n    g = «f»\ngetattr(C(), "«f»")\n',
  });
  renames("changes what a mixin overrides in a class elsewhere", {
    "parts.py": "class Mixin:\n    def «$0f»(self): ...\nclass Base:\n    def «f»(self): ...\n",
    "whole.py": "from parts import *\nclass Whole(Mixin, Base): ...\n",
  });
  renames(
    "changes the member of each arm that is used as one",
    "class A:\n    «$0x» = 1\nclass B:\n    «x» = 2\ndef f(v: A | B): v.«x»\n",
  );
  const HAS_NAME =
    "from typing import Protocol, runtime_checkable\n@runtime_checkable\nclass HasName(Protocol):\n    name: str\n";
  const classes = (...names) => names.map((name) => `class ${name}:\n    name: str\n`).join("");
  const marked = (text, mark = "«name»") => text.replaceAll("name:", () => `${mark}:`);
  renames(
    "leaves a protocol that a class fits only by accident",
    HAS_NAME + marked(classes("City"), "«$0name»") + classes("Dog"),
  );
  renames("changes the classes that are used as a protocol, where neither is named", {
    "lib.py": `${marked(HAS_NAME, "«$0name»")}${marked(classes("City", "Pet", "Ship"))}${classes("Dog")}class Cat(Pet): ...`,
    "api.py": `
      from typing import Iterable
      from lib import *
      def greet(one: HasName, dog: Dog, many: Iterable[HasName]): ...
      def rank(one: HasName) -> int: ...
      city, dog, cats, ships = City(), Dog(), [Cat()], [Ship()]
      `,
    "app.py": "from api import *\ngreet(city, dog, cats)\nsorted(ships, key=rank)\n",
  });
  renames(
    "changes all that fit a protocol which `isinstance` tries",
    `${marked(HAS_NAME)}${marked(classes("City"), "«$0name»")}def f(a): return isinstance(a, HasName)\n`,
  );
  renames(
    "is not stopped by a library's method that an unrelated class overrides",
    `
    import io, typing
    class Flushes(typing.Protocol):
        def flush(self) -> None: ...
    class Buffer(io.StringIO):
        def flush(self) -> None: ...
    class Tank:
        def «$0flush»(self) -> None: ...
    `,
  );
  renames(
    "changes the parameter of an override of a library's method, in that class and below",
    `
    import json
    class A(json.JSONEncoder):
        def default(self, «$0o»): return super().default(o=«o»)
    class B(A):
        def default(self, «o»): ...
    class Other(json.JSONEncoder):
        def default(self, o): ...
    A().default(«o»=1)
    `,
  );
  renames("follows a keyword through `**kwargs`", {
    "lib.py": `
      def make(«$0colour»: str = ""): return «colour»
      def wrap(**kw):
          kw.setdefault("«colour»", "blue")
          return make(**kw) or wrap(**kw)
      def take(**kw): return kw.pop("colour"), make(**kw)
      class Maker:
          def __init__(self, **options): wrap(**options)
      `,
    "app.py": 'from lib import *\nwrap(«colour»="red"), take(colour="red"), Maker(«colour»="red")\n',
  });
  renames("changes the strings that patch it", {
    "shop/__init__.py": "",
    "shop/orders.py": "class Till:\n    def fetch(self): ...\ndef «$0fetch»(): ...\n",
    "shop/views.py": "from .orders import «fetch»\n",
    "test_shop.py": `
      from unittest.mock import patch
      from shop import orders
      @patch("shop.views.«fetch»")
      def test_it(_, monkeypatch, client):
          patch.object(orders, "«fetch»"), patch("shop.orders.Till.fetch"), client.patch("other.fetch")
          monkeypatch.setattr("shop.orders.«fetch»", "fetch"), monkeypatch.setattr(orders, "«fetch»", None)
      `,
  });
  renames(
    "changes a property with its setter",
    "class A:\n    @property\n    def «x»(self): ...\n    @«x».setter\n    def «x»(self, x): ...\nA().«$0x» = 1\n",
  );
  renames("changes `__slots__`", 'class A:\n    __slots__ = ("«x»",)\n    def __init__(self, x): self.«$0x» = x\n');
  renames(
    "changes a dataclass's field in calls and patterns",
    `
    from dataclasses import dataclass, replace
    @dataclass
    class A:
        «$0x»: int
    @dataclass
    class B(A):
        y: int
    b = B(«x»=1, y=2)
    match replace(b, «x»=b.«x»):
        case B(«x»=x): print(x)
    `,
  );
  renames(
    "changes a TypedDict's key",
    `
    from typing import TypedDict, Unpack
    class A(TypedDict):
        «$0x»: int
    def f(**rest: Unpack[A]): return rest["«x»"], rest.get("«x»"), "«x»" in rest, {"x": 1}["x"]
    a: A = {"«x»": 1}
    f(«x»=A(«x»=1)["«x»"])
    `,
  );
  renames("may shadow a name that is not used there", "fresh = 1\ndef f(«$0a»): return «a»\n");

  refuses("a name of the standard library", "from os import getcwd\n$0getcwd()\n", /belongs to the standard library/);
  refuses(
    "a name of an installed library",
    { "main.py": "import lib\nlib.$0f()\n", ...installed({ "lib.py": "def f(): ...\n" }) },
    /`f` belongs to the library `lib`/,
  );
  refuses(
    "an override of a library's method",
    "class A(dict):\n    def $0clear(self): ...\n",
    /overrides .*standard library/,
  );
  refuses(
    "a member that is used as one with a library's",
    "class A:\n    def $0split(self): ...\ndef f(v: A | str): v.split()\n",
    /standard library.*line 3 of `main`/,
  );
  refuses(
    "a parameter that a library's callers may name",
    "import argparse\nclass A(argparse.ArgumentParser):\n    def add_subparsers(self, *, $0title): ...\n",
    /also a keyword-only parameter/,
  );
  refuses(
    "a mixin's override of a library's method",
    "class M:\n    def $0copy(self): ...\nclass A(M, dict): ...\n",
    /overrides a member of `dict`.*line 3/,
  );
  refuses(
    "a module, where the editor cannot rename files",
    { "main.py": "import $0lib\n", "lib.py": "" },
    /cannot rename files/,
  );
  refuses("a special method", "class A:\n    def $0__len__(self): ...\n", /special name/);
  refuses("what an unresolved import gives", "from nowhere import a\n$0a\n", /cannot be resolved/);
  refuses("a member of an unknown value", "def f(a): a.$0b\n", /declaration of `b` cannot be found/);
  refuses("an invalid name", "$0a = 1\n", /`1st` is not a valid name/, "1st");
  refuses("a keyword", "$0a = 1\n", /`class` is a keyword/, "class");
  refuses("a name that the scope has", "$0a = 1\nfresh = 2\n", /already defined on line 2 of `main`/);
  refuses(
    "a name that an importer has",
    { "lib.py": "$0a = 1\n", "app.py": "from lib import a\nfresh = 2\n" },
    /already defined on line 2 of `app`/,
  );
  refuses("a name that would hide a use", "$0a = 1\ndef f(fresh):\n    return a\n", /`a` on line 3 .* would mean/);
  refuses(
    "a name that would capture a use",
    "def f($0a):\n    return len(a)\n",
    /`len` is already used on line 2/,
    "len",
  );
  refuses("an ancestor's member", "class A:\n    fresh = 1\nclass B(A):\n    $0x = 1\n", /`A` already has/);
  refuses("a subclass's member", "class A:\n    $0x = 1\nclass B(A):\n    fresh = 1\n", /subclass `B` already has/);
  refuses("a mangled name that is used outside", "class A:\n    $0x = 1\nA.x\n", /private to one class/, "__x");
  refuses(
    "a name that a star import would leave out",
    { "lib.py": "$0a = 1\n", "app.py": "from lib import *\na\n" },
    /star import/,
    "_a",
  );
});
