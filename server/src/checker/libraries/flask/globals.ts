/** `flask.g` has what the project stores on it. Extensions store there too, so any other name is allowed. */
import type * as ast from "../../../syntax/tree";
import { ANY } from "../../../types/create";
import { synthesizedMember } from "../../declarations/class-members";
import { storeOf } from "../../members/stores";
import { defineIndexKind, indexEntries } from "../../project-index/entries";
import { lastNameOf, STORES, WORD, wordsCapturedBy } from "../../project-index/kinds";
import type { Library } from "../library";
import { storedMember } from "../stored-members";

const GLOBALS = "flask.ctx._AppCtxGlobals";
const EVERY_STORE = "*";
const skimNames = wordsCapturedBy(String.raw`\bg\.(${WORD})`);

const STORES_ON_G = defineIndexKind<ast.Attribute>({
  name: "stores on g",
  skim(text) {
    const names = skimNames(text);
    return names.length > 0 ? [EVERY_STORE, ...names] : [];
  },
  read(node, add) {
    STORES.read(node, (name, store) => {
      if (store.kind === "Attribute" && lastNameOf(store.value) === "g")
        for (const key of [name, EVERY_STORE]) add(key, store);
    });
  },
});

export const FLASK_GLOBALS: Library = {
  // With its `__getattr__` out of the way, every name comes to `suppliedMember`.
  isClosed: (_checker, cls) => cls.fullName === GLOBALS,
  suppliedMember(checker, cls, name, from) {
    if (cls.fullName !== GLOBALS) return undefined;
    const stores = indexEntries(checker, STORES_ON_G, name, from).map((entry) => storeOf(entry, name));
    return stores.length > 0 ? storedMember(checker, cls, name, stores) : synthesizedMember(cls, name, ANY);
  },
  suppliedNames: (checker, cls, from) =>
    cls.fullName === GLOBALS
      ? indexEntries(checker, STORES_ON_G, EVERY_STORE, from).map(({ node }) => node.name.text)
      : [],
};
