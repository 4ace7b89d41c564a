import { actions } from "./refactoring";

describe("removing an unused import", () => {
  const { gives, refuses, skips } = actions("quickfix", /Remove the unused/);
  gives("takes its line", "import $0os\nimport sys\nprint(sys)\n", "import sys\nprint(sys)\n");
  gives("keeps the other names", "from os import sep, $0path\nprint(sep)\n", "from os import sep\nprint(sep)\n");
  gives("keeps a comment", "import $0os  # later\nx = 1\n", "# later\nx = 1\n");
  gives("leaves no block empty", "def f():\n    import $0os\n", "def f():\n    pass\n");
  skips("for one that is used", "import $0os\nprint(os)\n");
  refuses("one that registers something", { "main.py": "import $0hooks\n", "hooks.py": "print(1)\n" }, /runs code/);
  refuses(
    "one that another module takes",
    { "main.py": "from os import $0sep\n", "user.py": "import main\nprint(main.sep)\n" },
    /`user` takes `sep`/,
  );
});

describe("removing all unused imports", () => {
  const { gives } = actions("source.removeUnusedImports");
  gives(
    "leaves those that are there for their effect",
    "import os, readline, re\nfrom typing import (\n    Any,\n    Final,\n    cast,\n)\nimport json  # noqa\nx: Final = 1\n",
    "import readline\nfrom typing import (\n    Final,\n)\nimport json  # noqa\nx: Final = 1\n",
  );
});

describe("adding all missing imports", () => {
  const { gives } = actions("source.addMissingImports");
  gives(
    "imports each name once, and leaves a misspelt one",
    { "main.py": "size = 1\nprint(os.sep, Path(), Path(), Tree(), sise)\n", "trees.py": "class Tree: ...\n" },
    "import os\nfrom pathlib import Path\n\nfrom trees import Tree\n\nsize = 1\nprint(os.sep, Path(), Path(), Tree(), sise)\n",
  );
});

describe("organizing imports", () => {
  const { gives, refuses } = actions("source.organizeImports");
  gives(
    "sorts into sections, and merges",
    {
      "pkg/main.py":
        "from .b import x\nfrom typing import cast, Any\nimport pkg.b\nimport sys, os\nfrom . import b\nfrom typing import TYPE_CHECKING, Any\n",
      "pkg/b.py": "x = 1\n",
      "pkg/__init__.py": "",
    },
    {
      "pkg/main.py":
        "import os\nimport sys\nfrom typing import TYPE_CHECKING, Any, cast\n\nimport pkg.b\n\nfrom . import b\nfrom .b import x\n",
    },
  );
  gives(
    "moves comments with their imports, but for the heading",
    "# Heading\nimport sys  # last\n# first\nimport os\nfrom re import (\n    sub,  # why\n    match,\n)\n",
    "# Heading\n# first\nimport os\nimport sys  # last\nfrom re import (\n    match,\n    sub,  # why\n)\n",
  );
  gives(
    "moves nothing past code, a star or an import with an effect",
    "import sys\nimport re\nimport readline\nimport os\nfrom math import *\nimport json\nsys.path.append('')\nimport csv\nimport abc\n",
    "import re\nimport sys\nimport readline\nimport os\nfrom math import *\nimport json\nsys.path.append('')\nimport abc\nimport csv\n",
  );
  refuses(
    "to change which of two imports wins",
    "from pickle import load\nfrom json import load\n",
    /nothing to change/,
  );
  refuses(
    "an order in which a circular import fails",
    {
      "main.py": "from b import B\nfrom a import A\n",
      "a.py": "from b import B\nclass A: ...\n",
      "b.py": "class B: ...\nfrom a import A\n",
    },
    /circular import would fail/,
  );
  refuses("what isort is told to leave", "# isort: off\nimport sys\nimport os\n", /nothing to change/);
});
