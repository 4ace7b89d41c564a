/** `flask.g` has what the project stores on it. Extensions store there too, so any other name is allowed. */
import type * as ast from "../../../syntax/tree";
import { isDynamic } from "../../../types/type";
import { withoutNone } from "../../../types/union";
import { peek } from "../../expressions/infer";
import { oneOf } from "../../members/alternatives";
import { storedType, storeOf } from "../../members/stores";
import { indexEntries, type IndexKind } from "../../project-index/entries";
import { lastNameOf, STORES, WORD, wordsCapturedBy } from "../../project-index/kinds";
import type { Library } from "../library";

const GLOBALS = "flask.ctx._AppCtxGlobals";
const EVERY_STORE = "*";
const skimNames = wordsCapturedBy(String.raw`\bg\.(${WORD})`);

const STORES_ON_G: IndexKind<ast.Attribute> = {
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
};

export const FLASK_GLOBALS: Library = {
  attributeRead(body, { value, name }, type) {
    const receiver = isDynamic(type) && lastNameOf(value) === "g" ? peek(body, value) : undefined;
    if (receiver?.kind !== "instance" || receiver.cls.fullName !== GLOBALS) return undefined;
    // Which request stores which value cannot be told, so a `None` among them is not held against any reader.
    const types = indexEntries(body.checker, STORES_ON_G, name.text, body.scope).map((entry) =>
      withoutNone(storedType(body.checker, storeOf(entry, name.text))),
    );
    return types.length > 0 ? oneOf(body.checker, types) : undefined;
  },
  suppliedNames: (checker, cls, from) =>
    cls.fullName === GLOBALS
      ? indexEntries(checker, STORES_ON_G, EVERY_STORE, from).map(({ node }) => node.name.text)
      : [],
};
