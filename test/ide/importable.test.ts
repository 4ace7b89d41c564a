import assert from "node:assert/strict";
import path from "node:path";
import { importsOf } from "../../server/src/ide/imports/search";
import { makeEnvironment, makeFolder, workspaceIn } from "../project/folders";

/** The imports that would bind the name in `main.py`, as statements. */
function importsIn(root, name, pythonVersion = "3.12", reach = "environment") {
  const workspace = workspaceIn(root, { pythonVersion });
  return importsOf(workspace, workspace.analysisOf(path.join(root, "main.py")), name, reach).map(
    ({ module, name: imported, alias }) =>
      `${module ? `from ${module} ` : ""}import ${imported}${alias ? ` as ${alias}` : ""}`,
  );
}

describe("what can be imported", () => {
  const plain = () => makeFolder({ "main.py": "" });

  it("puts the likelier standard module first", () => {
    assert.deepEqual(importsIn(plain(), "Path"), ["from pathlib import Path", "from zipfile import Path"]);
  });

  it("names the package that passes a name on, and not its submodule", () => {
    assert.deepEqual(importsIn(plain(), "gather"), ["from asyncio import gather"]);
  });

  it("follows the target version", () => {
    assert.deepEqual(importsIn(plain(), "tomllib", "3.11"), ["import tomllib"]);
    assert.deepEqual(importsIn(plain(), "tomllib", "3.10"), []);
    assert.equal(importsIn(plain(), "Sequence", "3.8")[0], "from typing import Sequence");
    assert.equal(importsIn(plain(), "Sequence", "3.9")[0], "from collections.abc import Sequence");
  });

  it("prefers the way that the workspace imports a name", () => {
    const root = makeFolder({ "main.py": "", "other.py": "from typing import (\n    Any,  # why\n    Sequence,\n)\n" });
    assert.equal(importsIn(root, "Sequence")[0], "from typing import Sequence");
  });

  it("finds what a workspace's package passes on, and what its module defines", () => {
    const files = {
      "main.py": "",
      "shop/__init__.py": "from .cart import Cart\n",
      "shop/cart.py": "class Cart: ...\n",
    };
    assert.deepEqual(importsIn(makeFolder(files), "Cart"), ["from shop import Cart", "from shop.cart import Cart"]);
  });

  it("never offers a file its own names", () => {
    assert.deepEqual(importsIn(makeFolder({ "main.py": "class Gadget: ...\n" }), "Gadget"), []);
  });

  it("looks into a library that the file imports, but not at what that library only uses", () => {
    const root = makeFolder({ "main.py": "import gizmo\n" });
    makeEnvironment(path.join(root, ".venv"), {
      "gizmo.py": "from other import Cog\nclass Gizmo: ...\n",
      "other.py": "class Cog: ...\n",
    });
    assert.deepEqual(importsIn(root, "Gizmo"), ["from gizmo import Gizmo"]);
    assert.deepEqual(importsIn(root, "Cog"), ["from other import Cog"]);
    assert.deepEqual(importsIn(root, "other"), ["import other"]);
  });

  describe("from packages that nothing imports yet", () => {
    let root;
    before(() => {
      root = makeFolder({ "main.py": "", "pyproject.toml": '[project]\nname = "app"\ndependencies = ["zeta"]\n' });
      makeEnvironment(path.join(root, ".venv"), {
        "alpha/__init__.py": "from ._core import Engine\nfrom .parts import Bolt\nclass Gauge: ...\nverbose_mode = 1\n",
        "alpha/_core.py": "class Engine: ...\nclass Piston: ...\n",
        "alpha/parts.py": "class Bolt: ...\nclass Washer: ...\n",
        "alpha/listed.py": "__all__ = ['Shown']\nclass Shown: ...\nclass Unlisted: ...\n",
        "alpha/grown.py": "__all__ = ['Shown']\n__all__ += more\nclass Added: ...\n",
        "alpha/tests/__init__.py": "class Fixture: ...\n",
        "numpy/__init__.py": "",
        "zeta/__init__.py": "",
        "zeta/ui/__init__.py": "class Gauge: ...\n",
        "zeta-1.0.dist-info/top_level.txt": "zeta\n",
      });
    });

    it("puts a declared dependency first", () => {
      assert.deepEqual(importsIn(root, "Gauge"), ["from zeta.ui import Gauge", "from alpha import Gauge"]);
    });

    it("goes only as far as it is asked to", () => {
      assert.deepEqual(importsIn(root, "Gauge", "3.12", "file"), []);
      assert.deepEqual(importsIn(root, "Gauge", "3.12", "project"), ["from zeta.ui import Gauge"]);
    });

    it("names the package that passes a name on, or else the public module that defines it", () => {
      assert.deepEqual(importsIn(root, "Engine"), ["from alpha import Engine"]);
      assert.deepEqual(importsIn(root, "Bolt"), ["from alpha import Bolt"]);
      assert.deepEqual(importsIn(root, "Washer"), ["from alpha.parts import Washer"]);
      assert.deepEqual(importsIn(root, "Added"), ["from alpha.grown import Added"]);
    });

    it("leaves out private modules, tests, plain variables and what `__all__` does not list", () => {
      assert.deepEqual(
        ["Piston", "Fixture", "verbose_mode", "Unlisted"].flatMap((name) => importsIn(root, name)),
        [],
      );
    });

    it("knows the usual alias of a package that is installed", () => {
      assert.deepEqual(importsIn(root, "np"), ["import numpy as np"]);
      assert.deepEqual(importsIn(root, "sns"), []);
    });
  });
});
