import assert from "node:assert/strict";
import { assignedAttributes, refreshAttributes } from "../../server/src/scopes/attributes";
import { bindModule, forgetFunctionScope } from "../../server/src/scopes/binder";
import { applyBodyEdit, findBodyEdit } from "../../server/src/syntax/graft";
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
  it("keeps the scope, the parameters and the attribute symbols", () => {
    const before = "class C:\n def f(self, p):\n  p = old = self.a = self.gone = 1\n def g(self):\n  self.a = 2";
    const after = before.replace("p = old = self.a = self.gone = 1", "new = self.b = 1\n  self.a = 3");
    const parsed = parse(before);
    const module = bindModule(parsed.tree, TARGET, { isStub: false });
    const [cls, f] = [scopeNamed(module, "C"), scopeNamed(module, "C.f")];
    const parameter = f.symbols.get("p").bindings[0];
    const a = assignedAttributes(cls).get("a");

    applyBodyEdit(parsed, findBodyEdit(parsed, before, parse(after), after));
    forgetFunctionScope(f.node, cls);
    const { removed, added } = refreshAttributes(cls, f.node);

    assert.equal(scopeNamed(module, "C.f"), f);
    assert.equal(linesOf(f.symbols, after), "self:2 p:2 new:3");
    assert.equal(f.symbols.get("p").bindings[0], parameter);
    assert.equal(linesOf(assignedAttributes(cls), after), "b:3 a:4,6");
    assert.equal(assignedAttributes(cls).get("a"), a);
    assert.deepEqual(
      [removed, added].map((bindings) => bindings.map((binding) => binding.symbol.name).join()),
      ["a,gone", "b,a"],
    );
  });
});
