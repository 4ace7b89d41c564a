/** What a fixture stores on `request.cls` or `request.instance` is an attribute of the test classes that use it. */
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { ClassInfo } from "../../../types/type";
import { shapeOf } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { textOf } from "../../engine/reads";
import { type Store, storeOf } from "../../members/stores";
import { defineIndexKind, indexEntries } from "../../project-index/entries";
import { lastNameOf, STORES, WORD, wordsCapturedBy } from "../../project-index/kinds";
import type { Library } from "../library";
import type { Overlay } from "../overlays/overlay";
import { storedMember } from "../stored-members";

/** Only a fixture that is written for classes reads these, so their `None` is left out. */
export const PYTEST_OVERLAY: Overlay = {
  package: "_pytest",
  stub: `
from typing import Any

@overlay("_pytest.fixtures.FixtureRequest")
class _Request:
    cls: Any
    instance: Any
`,
};

const EVERY_STORE = "*";
const skimNames = wordsCapturedBy(String.raw`\brequest\.(?:cls|instance)\.(${WORD})`);

const REQUEST_STORES = defineIndexKind<ast.Attribute>({
  name: "stores on a request's class",
  skim(text) {
    const names = skimNames(text);
    return names.length > 0 ? [EVERY_STORE, ...names] : [];
  },
  read(node, add) {
    STORES.read(node, (name, store) => {
      if (store.kind !== "Attribute" || store.value.kind !== "Attribute") return;
      const { value, name: holder } = store.value;
      if (lastNameOf(value) === "request" && ["cls", "instance"].includes(holder.text))
        for (const key of [name, EVERY_STORE]) add(key, store);
    });
  },
});

/** A fixture may be automatic, or named by a mark on any subclass, so every class of tests is taken to use it. */
function holdsTests(checker: Checker, cls: ClassInfo): boolean {
  const { origin } = checker.fileOf(cls.outerScope);
  if (origin !== "workspace" || cls.node.kind !== "ClassDef") return false;
  return (
    cls.name.includes("Test") ||
    cls.node.decorators.some((decorator) => textOf(checker, cls.outerScope, decorator).includes("usefixtures")) ||
    shapeOf(checker, cls).mro.some((each) => each.cls.known === "unittest.case.TestCase")
  );
}

function storesFor(checker: Checker, cls: ClassInfo, key: string, from: Scope): Store[] {
  const entries = holdsTests(checker, cls) ? indexEntries(checker, REQUEST_STORES, key, from) : [];
  return entries.map((entry) => storeOf(entry, entry.node.name.text));
}

export const TEST_CLASSES: Library = {
  suppliedMember(checker, cls, name, from) {
    const stores = storesFor(checker, cls, name, from);
    return stores.length > 0 ? storedMember(checker, cls, name, stores) : undefined;
  },
  suppliedNames: (checker, cls, from) =>
    storesFor(checker, cls, EVERY_STORE, from).map(({ binding }) => binding.symbol.name),
};
