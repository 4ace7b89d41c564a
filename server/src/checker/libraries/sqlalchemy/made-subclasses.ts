/** A class that is given to `declarative_base` or `SQLAlchemy` is a base of every model, though no statement says so. */
import type * as ast from "../../../syntax/tree";
import { keywordArgument } from "../../declarations/call-syntax";
import { classFromCall } from "../../declarations/classes";
import { defineIndexKind, indexEntries } from "../../project-index/entries";
import { lastNameOf, wordsCapturedBy } from "../../project-index/kinds";
import { elementsOf } from "../constants";
import type { Library } from "../library";
import { extensionModelOf } from "./extension";

/** Calls, by the last name of each class that they are given. */
const GIVEN_BASES = defineIndexKind<ast.Call>({
  name: "bases given to a call",
  skim: wordsCapturedBy(String.raw`[(,]\s{0,200}(?:cls|model_class) *= *(\([^)]{0,200}|[\w.]+)`),
  read(node, add) {
    if (node.kind !== "Call") return;
    const given = keywordArgument(node.args, lastNameOf(node.callee) === "declarative_base" ? "cls" : "model_class");
    for (const base of elementsOf(given) ?? (given ? [given] : [])) add(lastNameOf(base) ?? "", node);
  },
});

export const MADE_SUBCLASSES: Library = {
  madeSubclasses: (checker, cls) =>
    indexEntries(checker, GIVEN_BASES, cls.name, cls.outerScope).flatMap(
      ({ node, scope }) => classFromCall(checker, scope, node) ?? extensionModelOf(checker, scope, node) ?? [],
    ),
};
