import { actions } from "./refactoring";

describe("implementing missing members", () => {
  const { gives, skips } = actions("quickfix", /Implement/);
  const BASE = `from abc import ABC, abstractmethod
class Store[T](ABC):
    @abstractmethod
    async def put(self, item: T, *, force: bool = False) -> None: ...
    @property
    @abstractmethod
    def size(self) -> int: ...
    def clear(self) -> None: ...
`;
  const PY312 = { "pyproject.toml": '[project]\nrequires-python = ">=3.12"\n' };
  gives(
    "writes the abstract ones, with the type arguments filled in",
    { "main.py": "from base import Store\nclass $0Names(Store[str]):\n    pass\n", "base.py": BASE, ...PY312 },
    `
    from base import Store
    class Names(Store[str]):
        async def put(self, item: str, *, force: bool = False) -> None:
            raise NotImplementedError

        @property
        def size(self) -> int:
            raise NotImplementedError
    `,
  );
  const PROTOCOL =
    "from typing import Protocol\nclass Named(Protocol):\n    name: str\n    def greet(self) -> None: ...\n";
  gives(
    "writes a protocol's variables and methods",
    `${PROTOCOL}class $0Dog(Named): ...\n`,
    `${PROTOCOL}class Dog(Named):\n    name: str\n\n    def greet(self) -> None:\n        raise NotImplementedError\n`,
  );
  skips("when none is missing", "class A: ...\nclass $0B(A): ...\n");
});

describe("creating a function from its call", () => {
  const { gives, skips } = actions("quickfix", /Create/);
  gives(
    "takes names and types from the arguments, and the result from what is expected",
    "def f(name: str) -> int:\n    return $0weigh(name, 2, exact=True)\n",
    "def weigh(name: str, value: int, exact: bool) -> int:\n    raise NotImplementedError\n\n\ndef f(name: str) -> int:\n    return weigh(name, 2, exact=True)\n",
  );
  gives(
    "makes a method in the file of its class",
    {
      "main.py": "from lib import A\nasync def f(a: A):\n    await a.$0save()\n",
      "lib.py": "class A:\n    size = 1\n",
    },
    { "lib.py": "class A:\n    size = 1\n\n    async def save(self) -> None:\n        raise NotImplementedError\n" },
  );
  skips("for a library's class", "'a'.$0shout()\n");
});

describe("annotating a function", () => {
  const { gives, refuses } = actions("refactor.rewrite.annotate");
  gives(
    "takes the parameters from the calls, and the result from the body",
    {
      "main.py": "def $0join(path, name=None):\n    return path / name if name else path\n",
      "user.py": "from pathlib import Path\nfrom main import join\njoin(Path(), 'a')\n",
    },
    "from pathlib import Path\n\n\ndef join(path: Path, name: str | None = None) -> Path:\n    return path / name if name else path\n",
  );
  gives(
    "leaves a parameter that may get anything",
    "def $0f(a, b): print(a, b)\ndef g(x): f(x, 1); f(1, 2)\n",
    "def f(a, b: int) -> None: print(a, b)\ndef g(x): f(x, 1); f(1, 2)\n",
  );
  refuses("one that a framework may read", "def route(f): return f\n@route\ndef $0f(a): ...\n", /framework/);
});

describe("annotating a file", () => {
  actions("source.annotate").gives(
    "does constructors and generators, and leaves out what would bring a problem",
    `
    class A:
        def __init__(self, n): self.n = n
        def hook(self): return 1
    class B(A):
        def hook(self) -> str: return ""
    def count(n):
        yield n
    A(1), count(2)
    `,
    `
    from collections.abc import Iterator


    class A:
        def __init__(self, n: int) -> None: self.n = n
        def hook(self): return 1
    class B(A):
        def hook(self) -> str: return ""
    def count(n: int) -> Iterator[int]:
        yield n
    A(1), count(2)
    `,
  );
});

describe("declaring that a helper narrows", () => {
  const { gives, refuses, skips } = actions("refactor.rewrite.typeIs");
  const helper = (returns) => `def is_many(a: list[int] | int) -> ${returns}:\n    return isinstance(a, list)\n`;
  const target = (version) => ({
    "main.py": `$0${helper("bool")}`,
    "pyproject.toml": `[project]\nrequires-python = ">=${version}"\n`,
  });
  gives("writes `TypeIs`", target("3.13"), `from typing import TypeIs\n\n\n${helper("TypeIs[list[int]]")}`);
  refuses("where `TypeIs` cannot be imported", target("3.10"), /needs Python 3.13/);
  skips(
    "for a test that proves only one way",
    "def $0f(a: object) -> bool:\n    return isinstance(a, int) and a > 0\n",
  );
});
