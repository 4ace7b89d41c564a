import assert from "node:assert/strict";
import { importedNames, staticValue } from "../../server/src/scopes/static-conditions";
import { parse } from "../syntax/parsing";
import { TARGET } from "./binding";

const IMPORTS = `import sys as _sys, sys as system, typing as t, platform as host
from sys import version_info as version, platform
from typing import TYPE_CHECKING as CHECKING
from . import compat
`;
const target = { ...TARGET, imported: importedNames(parse(IMPORTS).tree.body) };

const CONDITIONS = new Map([
  [
    true,
    `sys.version_info >= (3, 12); sys.version_info > (3, 12); sys.version_info >= (3, 11, 4); sys.version_info[0] == 3
    sys.version_info[:2] == (3, 12); _sys.version_info.minor > 8; (3, 8) <= sys.version_info < (4,)
    sys.platform == "linux"; "win32" != sys.platform; sys.platform.startswith(("lin", "dar")); os.name == "posix"
    sys.platform in ("linux", "darwin"); "win" not in sys.platform
    TYPE_CHECKING; t.TYPE_CHECKING; True; 1; a or TYPE_CHECKING; not False; compat.TYPE_CHECKING; CHECKING
    system.platform == "linux"; version >= (3, 12); host.system() == "Linux"; "linux" in host.system().lower()`,
  ],
  [
    false,
    `sys.version_info < (3, 12); sys.version_info == (3, 12); sys.version_info >= (3, 13, 1); sys.version_info.major < 3
    sys.version_info[:2] > (3, 12); sys.platform.startswith("win"); os.name == "nt"; 0; a and not TYPE_CHECKING
    platform.system() == "Windows"; host.system().startswith("Dar"); host.system() in ("Windows", "Darwin")`,
  ],
  [
    undefined,
    `sys.version_info >= (3, 12, 1); sys.version_info[2] > 0; sys.version_info.micro > 0; sys.version_info >= (3, a)
    a.version_info >= (3,); a.platform == "linux"; sys.platform == a; sys.platform in (a, "b"); "a" == "a"; 1 < 2
    a; a and TYPE_CHECKING; a or False; -1; None; f(); config.TYPE_CHECKING; platform == "win32"; a.system() == "Linux"`,
  ],
]);

describe("static conditions for Python 3.12 on Linux", () => {
  for (const [expected, conditions] of CONDITIONS) {
    for (const condition of conditions.split(/[;\n] */)) {
      it(`${condition} is ${expected ?? "undecided"}`, () => {
        assert.equal(staticValue(parse(condition).tree.body[0].value, target), expected);
      });
    }
  }
});
