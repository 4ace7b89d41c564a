import assert from "node:assert/strict";
import { projects } from "./project";
import { actions, outcomeOf, RESOLVING, unindented } from "./refactoring";

describe("moving a file", () => {
  const open = projects();
  const move = async (files, ...moves) => {
    const { editor } = await open(files, { capabilities: RESOLVING });
    const edit = await editor.request("workspace/willRenameFiles", {
      files: moves.map(([from, to]) => ({ oldUri: editor.uri(from), newUri: editor.uri(to) })),
    });
    return { editor, edit };
  };
  const updates = (title, files, paths, expected) =>
    it(title, async () => {
      const { editor, edit } = await move(files, paths);
      assert.deepEqual(outcomeOf(editor, edit), unindented(expected));
      assert.deepEqual(
        editor.inbox.filter(({ method }) => method === "window/showMessage"),
        [],
      );
    });

  updates(
    "updates every form of import, and the strings that name it",
    {
      "trees.py": "class Tree: ...\n",
      "a.py": "from trees import Tree\nimport trees as t\n",
      "b.py":
        'import trees\nfrom unittest.mock import patch\ntrees.Tree()\npatch("trees.Tree")\nprint("trees.txt", "trees")\n',
    },
    ["trees.py", "plants.py"],
    {
      "a.py": "from plants import Tree\nimport plants as t\n",
      "b.py":
        'import plants\nfrom unittest.mock import patch\nplants.Tree()\npatch("plants.Tree")\nprint("trees.txt", "trees")\n',
    },
  );
  updates(
    "follows a module into another package, with its own relative imports",
    {
      "app/__init__.py": "",
      "app/deep/__init__.py": "",
      "app/base.py": "size = 1\n",
      "app/trees.py": "from . import base\nfrom .base import size\n",
      "app/user.py": "from . import base, trees\nfrom .trees import size\nprint(trees.size)\n",
      "main.py": "import app.trees\nprint(app.trees.size)\n",
    },
    ["app/trees.py", "app/deep/trees.py"],
    {
      "app/trees.py": "from .. import base\nfrom ..base import size\n",
      "app/user.py": "from . import base\nfrom .deep import trees\nfrom .deep.trees import size\nprint(trees.size)\n",
      "main.py": "import app.deep.trees\nprint(app.deep.trees.size)\n",
    },
  );
  updates(
    "renames a package",
    {
      "app/__init__.py": "from .base import size\n",
      "app/base.py": "size = 1\n",
      "main.py": "import app.base\nfrom app import base\nprint(app.base.size, app.size)\n",
    },
    ["app", "shop"],
    "import shop.base\nfrom shop import base\nprint(shop.base.size, shop.size)\n",
  );
  updates(
    "keeps the old name as an alias where the new one is taken",
    {
      "app/__init__.py": 'from . import trees\n__all__ = ["trees"]\n',
      "app/trees.py": "size = 1\n",
      "main.py": "from app import trees\nplants = trees.size\n",
    },
    ["app/trees.py", "app/plants.py"],
    {
      "app/__init__.py": 'from . import plants\n__all__ = ["plants"]\n',
      "main.py": "from app import plants as trees\nplants = trees.size\n",
    },
  );

  updates(
    "keeps a script's imports of its neighbours short, while they are neighbours",
    { "tools/run.py": "import helper\nprint(helper.size)\n", "tools/helper.py": "size = 1\n" },
    ["tools/helper.py", "tools/aide.py"],
    { "tools/run.py": "import aide\nprint(aide.size)\n" },
  );
  updates(
    "lets a script that moves away reach its neighbour",
    { "tools/run.py": "import helper\nprint(helper.size)\n", "tools/helper.py": "size = 1\n" },
    ["tools/run.py", "run.py"],
    { "tools/run.py": "import tools.helper as helper\nprint(helper.size)\n" },
  );

  it("follows several files at once", async () => {
    const modules = Object.fromEntries(
      ["__init__", "a", "b", "c", "deep/__init__"].map((name) => [`app/${name}.py`, ""]),
    );
    const files = { "main.py": "from app import a, b, c\n", ...modules };
    const { editor, edit } = await move(files, ["app/b.py", "app/deep/b.py"], ["app/c.py", "app/deep/c.py"]);
    assert.deepEqual(outcomeOf(editor, edit), {
      "main.py": "from app import a\nfrom app.deep import b\nfrom app.deep import c\n",
    });
  });

  updates(
    "follows it in the `__all__` of another package",
    { "app/__init__.py": 'from lib import trees\n__all__ = ["trees"]\n', "lib/__init__.py": "", "lib/trees.py": "" },
    ["lib/trees.py", "lib/plants.py"],
    { "app/__init__.py": 'from lib import plants\n__all__ = ["plants"]\n' },
  );

  it("warns when the new package's `__init__` closes a circle of imports", async () => {
    const files = {
      "app/__init__.py": "from base import Base\n",
      "base.py": "from sizes import size\nclass Base: ...\n",
      "sizes.py": "size = 1\n",
    };
    const { editor } = await move(files, ["sizes.py", "app/sizes.py"]);
    assert.match((await editor.next("window/showMessage")).message, /`app` would need `Base` before `base` has it/);
  });

  updates(
    "follows it in a command",
    { "main.py": 'run = f"python -m trees {1}", "git commit -m trees"\n', "trees.py": "" },
    ["trees.py", "plants.py"],
    'run = f"python -m plants {1}", "git commit -m trees"\n',
  );

  it("says why it leaves the imports of a name that cannot be imported", async () => {
    const { editor, edit } = await move({ "main.py": "import trees\n", "trees.py": "" }, ["trees.py", "my-trees.py"]);
    assert.equal(edit, null);
    assert.match((await editor.next("window/showMessage")).message, /`my-trees` is not a name/);
  });

  it("is done by a rename on the module's name", async () => {
    const files = { "main.py": "import $0trees\nprint(trees.size)\n", "trees.py": "size = 1\n" };
    const { editor, cursor } = await open(files, { capabilities: RESOLVING });
    assert.equal(editor.textAt({ range: await editor.ask("prepareRename", cursor) }, "main.py"), "trees");
    assert.deepEqual(outcomeOf(editor, await editor.ask("rename", cursor, { newName: "plants" })), {
      "main.py": "import plants\nprint(plants.size)\n",
      "trees.py ->": "plants.py",
    });
    await assert.rejects(editor.ask("rename", cursor, { newName: "json" }), /already a module `json`/);
  });
});

describe("moving a definition to another module", () => {
  const { gives, refuses } = actions("refactor.move", /to `other`/);
  gives(
    "takes its comments and imports along, and updates its users",
    {
      "main.py": "import os\nimport sys\n\n\n# Why.\ndef $0home():\n    return os.sep\n\n\nprint(sys, home())\n",
      "other.py": "size = 1\n",
      "user.py": "from main import home, sys\n",
    },
    {
      "main.py": "import sys\n\nfrom other import home\n\n\nprint(sys, home())\n",
      "other.py": "import os\n\nsize = 1\n\n\n# Why.\ndef home():\n    return os.sep\n",
      "user.py": "from main import sys\nfrom other import home\n",
    },
  );
  gives(
    "follows a use through the module, and a patch",
    {
      "main.py": "size = 1\n\n\ndef $0grow():\n    return size + 1\n",
      "other.py": "",
      "user.py":
        'from unittest.mock import patch\n\nimport main\n\nprint(main.grow(), main.size, patch("main.grow"))\n',
    },
    {
      "main.py": "size = 1\n",
      "other.py": "from main import size\n\n\ndef grow():\n    return size + 1\n",
      "user.py":
        'from unittest.mock import patch\n\nimport main\nfrom other import grow\n\nprint(grow(), main.size, patch("other.grow"))\n',
    },
  );
  gives(
    "keeps importing what a decorator registers",
    { "main.py": "from other import route\n\n\n@route\ndef $0f(): ...\n", "other.py": "def route(f): return f\n" },
    { "main.py": "from other import f\n", "other.py": "def route(f): return f\n\n\n@route\ndef f(): ...\n" },
  );
  refuses("a cycle", { "main.py": "size = 1\ndef $0f(): return size\nf()\n", "other.py": "" }, /import each other/);
  refuses("a name that is taken", { "main.py": "def $0f(): ...\n", "other.py": "f = 1\n" }, /already means/);
  refuses(
    "to change what a name means",
    { "main.py": "def $0f(): return id(1)\n", "other.py": "id = 1\n" },
    /`id` means/,
  );
  refuses(
    "to copy a variable that changes",
    { "main.py": "n = 0\ndef $0f(): return n\ndef g():\n    global n\n    n = 1\n", "other.py": "" },
    /changes while/,
  );
});

describe("moving a definition to a new module", () => {
  actions("refactor.move", /new module/).gives(
    "names the module after it",
    { "main.py": "from enum import Enum\n\n\nclass $0TreeKind(Enum):\n    OAK = 1\n\n\nprint(TreeKind.OAK)\n" },
    {
      "main.py": "from tree_kind import TreeKind\n\n\nprint(TreeKind.OAK)\n",
      "tree_kind.py": "from enum import Enum\n\n\nclass TreeKind(Enum):\n    OAK = 1\n",
    },
  );
});
