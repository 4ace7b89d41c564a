import assert from "node:assert/strict";
import { annotationScopeOf, scopeOf } from "../../server/src/scopes/binder";
import { lookupName, lookupOutside } from "../../server/src/scopes/lookup";
import { nodesOf } from "../syntax/parsing";
import { bind, linesOf, scopeNamed } from "./binding";

describe("a module's names", () => {
  for (const [text, expected] of [
    ["a = b = 1\n[c, *d], e.f, g[0] = h\na += 1\ni: int", "a:1,3 b:1 c:2 d:2 i:4"],
    ["import a.b, c.d as e\nfrom f import g, h as i\nfrom j import *", "a:1 e:1 g:2 i:2"],
    ["def a(b): c = 1\nclass d: e = 1\ntype f[g] = int", "a:1 d:2 f:3"],
    ["for a in b:\n with c as d: pass\ntry: pass\nexcept E as e: pass", "a:1 d:2 e:4"],
    ["match a:\n case [b, *c] as d: pass\n case {1: E(e, f=g), **h}: pass\n case _: pass", "b:2 c:2 d:2 e:3 g:3 h:3"],
    ["del a, (b, c.d)", "a: b:"],
    ["[(a := b) for b in c if (d := 1)]\nlambda e=(f := 1): (g := 1)", "a:1 d:1 f:2"],
    ["def f():\n global a, b\n a = 1\n b\na = 2", "f:1 a:3,5"],
    ["class C:\n def f(self):\n  global a\n  import a", "C:1 a:4"],
    ["if sys.version_info < (3, 9): a = 1\nelif b: c = 1\nelif TYPE_CHECKING: d = 1\nelse: e = 1", "c:2 d:3"],
    ["while False: a = 1\nelse: b = 1", "b:2"],
    ["def \nimport \nfrom a import \nclass :\n pass", ""],
  ]) {
    it(JSON.stringify(text), () => assert.equal(linesOf(bind(text).symbols, text), expected));
  }

  it("records annotations and values", () => {
    const text = "a: A = 1\nb = 2  # type: B\nc, *d = e  # type: C, *D\n(f := 3)\ng += 4";
    const source = (node) => (node ? text.slice(node.start, node.end) : "-");
    const bindings = [...bind(text).symbols.values()].map((symbol) => symbol.bindings[0]);
    assert.equal(bindings.map((each) => source(each.annotation) + source(each.value)).join(" "), "A1 B2 C- D- -3 --");
  });

  it("lists the imports outside functions in written order", () => {
    const module = bind(
      "from __future__ import annotations\nclass C:\n import a\ndef f():\n import b\nfrom c import *",
    );
    assert.deepEqual(
      module.imports.map((node) => node.kind),
      ["ImportFrom", "Import", "ImportFrom"],
    );
    assert.deepEqual([module.starImports, module.hasFutureAnnotations], [[module.imports[2]], true]);
  });

  it("do not change when the scope of ruled-out code is asked for", () => {
    const text = "a = 1\nif False:\n class C:\n  import c\n  def f():\n   global a, b\n   a = b = 2";
    const module = bind(text);
    scopeNamed(scopeOf(nodesOf(module.node, "ClassDef")[0], module), "f");
    assert.deepEqual([linesOf(module.symbols, text), module.imports], ["a:1", []]);
  });
});

describe("inner scopes", () => {
  it("sends nonlocal bindings to a name that is bound further down", () => {
    const text = "def f():\n def g():\n  nonlocal a\n  a = 1\n a = 2";
    const module = bind(text);
    const [f, g] = [scopeNamed(module, "f"), scopeNamed(module, "f.g")];
    assert.equal(linesOf(f.symbols, text), "g:2 a:4,5");
    assert.equal(lookupName(g, "a"), f.symbols.get("a"));
    assert.equal(f.symbols.get("a").bindings[0].scope, g);
  });

  it("leaves a nonlocal with nothing to refer to local", () => {
    const g = scopeNamed(bind("a = 1\ndef f():\n def g():\n  nonlocal a\n  a = 2"), "f.g");
    assert.deepEqual([g.outerNames, lookupName(g, "a").scope === g], [undefined, true]);
  });

  it("follows global past an enclosing function, and on to the built-ins", () => {
    const module = bind("a = 1\ndef f():\n a = len = 2\n def g():\n  global a, len\n  def h(): pass");
    const h = scopeNamed(module, "f.g.h");
    assert.equal(lookupName(h, "a").scope, module);
    assert.equal(lookupName(h, "len"), undefined);
  });

  it("hides a class's names from all but its own type parameter lists", () => {
    const module = bind("a = 1\nclass C:\n a = 2\n def f[T](self): pass\n b = [a for _ in a]");
    const [cls, f] = [scopeNamed(module, "C"), scopeNamed(module, "C.f")];
    const annotations = annotationScopeOf(f.node, cls);
    const comprehension = scopeOf(nodesOf(cls.node, "Comprehension")[0], cls);
    assert.deepEqual(
      [cls, annotations, f, comprehension].map((scope) => lookupName(scope, "a").scope.kind),
      ["class", "class", "module", "module"],
    );
    assert.equal(lookupOutside(cls, "a").scope, module);
    assert.equal(lookupName(f, "T").scope, annotations);
    assert.equal(annotationScopeOf(cls.node, module), module);
  });

  it("gives a comprehension's targets and a lambda's := their innermost statement", () => {
    const module = bind("if a:\n b = [c for c in d], lambda: (e := 1)");
    const [assignment] = nodesOf(module.node, "Assign");
    const [comprehension, lambda] = assignment.value.elements.map((node) => scopeOf(node, module));
    assert.equal(comprehension.symbols.get("c").bindings[0].statement, assignment);
    assert.equal(lambda.symbols.get("e").bindings[0].statement, assignment);
  });
});

describe("__all__", () => {
  for (const [text, expected] of [
    ["a = 1", undefined],
    ["__all__ = ['a']\n__all__: list[str] = ('b',) + ('c',)", "+b +c"],
    [
      "__all__ = ['a']\n__all__ += ['b']\n__all__.extend(['c'])\n__all__.append('d')\n__all__.remove('a')",
      "+a +b +c +d -a",
    ],
    ["__all__ = ['a']\n__all__ = __all__ + [*m.__all__] + list(n.__all__)", "+a addModule addModule"],
    ["from m import __all__\nfrom n import __all__ as more\n__all__ += more", "addImported addImported"],
    ["if c: __all__ = ['a']\nelse: __all__ = ['b']\nif sys.platform == 'win32': __all__ += ['c']", "+a +b"],
    ["__all__ = ['a', name] + [n for n in dir()]", "+a dynamic dynamic"],
  ]) {
    it(JSON.stringify(text), () => {
      const show = (step) => ({ add: `+${step.name}`, remove: `-${step.name}` })[step.kind] ?? step.kind;
      assert.equal(bind(text).exportList?.map(show).join(" "), expected);
    });
  }
});
