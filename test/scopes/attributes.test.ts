import assert from "node:assert/strict";
import { assignedAttributes } from "../../server/src/scopes/attributes";
import { bindModule } from "../../server/src/scopes/binder";
import { rebind } from "../../server/src/scopes/rebind";
import { graftOnto } from "../../server/src/syntax/graft";
import { parse } from "../syntax/parsing";
import { bind, linesOf, scopeNamed, TARGET } from "./binding";

describe("assigned attributes", () => {
  for (const [body, expected] of [
    ["def f(self):\n  self.a = 1\n  self.b: int\n  self.a += 1\n  self.c, *self.d = e", "a:3,5 b:4 c:6 d:6"],
    ["def f(this):\n  for this.a in b:\n   with c as this.d: self.e = this.f.g = 1", "a:3 d:4"],
    ["@classmethod\n def f(cls): cls.a = 1\n @staticmethod\n def g(self): self.b = 1", "a:3"],
    ["def __new__(cls):\n  self = make()\n  self.a = cls.b = 1", "a:4 b:4"],
    ["def f(self):\n  def g(): self.a = 1\n  def h(self): self.b = 1", "a:3"],
    ["def f(self):\n  class D:\n   def g(self): self.a = 1\n   def h(other): self.b = 1", "b:5"],
    ["def f(self):\n  if sys.platform == 'win32': self.a = 1\n  self. = 1\n def g(*self): self.b = 1", ""],
  ]) {
    it(JSON.stringify(body), () => {
      const text = `class C:\n ${body}`;
      assert.equal(linesOf(assignedAttributes(scopeNamed(bind(text), "C")), text), expected);
    });
  }
});

describe("rebinding after a graft", () => {
  /** `look` is called before the edit and after it. */
  function edit(before, from, to, look) {
    const after = before.replace(from, to);
    const parsed = parse(before);
    const module = bindModule(parsed.tree, TARGET, { isStub: false });
    const old = look(module);
    const graft = graftOnto({ parsed, text: before }, { parsed: parse(after), text: after });
    graft.apply();
    const changes = rebind(module, graft.splices, { before, after });
    return {
      old,
      now: changes && look(module),
      changed: changes && [...changes.names.values()].flat(),
      changes,
      after,
    };
  }

  it("keeps a function's scope and parameters, and the attributes that are assigned as before", () => {
    const text = "class C:\n def f(self, p):\n  p = old = self.gone = 1\n  self.a = 1\n def g(self):\n  self.a = 2";
    const { old, now, changed, changes, after } = edit(text, "p = old = self.gone", "new = self.b", (module) => {
      const [f, attributes] = [scopeNamed(module, "C.f"), assignedAttributes(scopeNamed(module, "C"))];
      return { f, attributes, parameter: f.symbols.get("p").bindings[0], a: attributes.get("a") };
    });
    for (const kept of ["f", "parameter", "a"]) assert.equal(now[kept], old[kept]);
    assert.equal(linesOf(now.f.symbols, after), "self:2 p:2 new:3");
    assert.equal(linesOf(now.attributes, after), "b:3 a:4,6");
    assert.deepEqual(changed, ["gone", "b"]);
    assert.deepEqual([...changes.successors.values()], [now.a.bindings[0]]);
  });

  const MODULE =
    "import sys\nx = 1\ndef f():\n global x\n x = 2\nclass C:\n a = 1\n def m(self): ...\nif sys.argv:\n y = 1\n";
  for (const [from, to, names] of [
    ["x = 1", "z = 0\nx = 1", "z"],
    ["x = 1", "x = 3", "x"],
    ["x = 2", "pass", "x f"],
    ["m(self)", "m(self, b)", "m"],
    ["y = 1", "y = 1\n import os", "os <imports>"],
    ["x = 1", "from m import *", undefined],
    ["import sys", "from __future__ import annotations\nimport sys", undefined],
    [/import sys|sys.argv/g, (old) => (old === "sys.argv" ? "T" : "from typing import TYPE_CHECKING as T"), undefined],
  ]) {
    it(`gives new symbols to ${names ?? "all"} for ${JSON.stringify(MODULE.replace(from, to))}`, () => {
      const symbols = (module) => [...module.symbols.values(), ...scopeNamed(module, "C").symbols.values()];
      const { old, now, changed } = edit(MODULE, from, to, symbols);
      assert.equal(changed?.join(" "), names);
      for (const symbol of now ?? []) assert.equal(old.includes(symbol), !changed.includes(symbol.name), symbol.name);
    });
  }
});
