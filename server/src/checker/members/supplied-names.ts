/** The names for which `attributeOf` finds a definite attribute that the value's class does not declare. */
import { fold } from "../../diagnostics/spelling";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { ClassInfo, Type } from "../../types/type";
import { ownMemberNames } from "../declarations/class-members";
import { shapeOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { hooks } from "../libraries/registry";
import { defineIndexKind, fileEntries, indexEntries } from "../project-index/entries";
import { lastNameOf, STORES, WORD, wordsCapturedBy } from "../project-index/kinds";
import { hostsOf } from "./hosts";
import { takesNewAttributes } from "./new-attributes";
import { holderOf, reaches, receiversOf, type Store, storeOf } from "./stores";

/** Stores, by the last name of the value that they store on, with case and underscores left out. */
const STORES_BY_RECEIVER = defineIndexKind<ast.Attribute>({
  name: "stores by receiver",
  skim: (text) => ["", ...skimReceivers(text).map(fold)],
  read(node, add) {
    STORES.read(node, (_, store) => {
      if (store.kind !== "Attribute") return;
      for (const key of new Set(["", fold(lastNameOf(store.value) ?? "")])) add(key, store);
    });
  },
});

const skimReceivers = wordsCapturedBy(String.raw`\b(${WORD})\.${WORD}(?= *=(?!=)|[:,][^=\n(]{0,200} = )`);

/** A store is passed over unless its name `isWanted`, which saves inferring what it stores on. */
export function suppliedNames(
  checker: Checker,
  value: Type,
  from: Scope,
  isWanted: (name: string) => boolean,
): string[] {
  const hosts = hostsOf(checker, value);
  const classes = [holderOf(checker, value) ?? [], hosts.map(({ cls }) => cls)].flat();
  const ancestors = [...new Set(classes.flatMap((cls) => shapeOf(checker, cls).mro.map((each) => each.cls)))];
  const values = [value, ...hosts.map(({ type }) => type)];
  return [
    ...(hosts.length > 0 ? ancestors.flatMap((cls) => ownMemberNames(checker, cls)) : []),
    ...ancestors.flatMap((cls) => hooks().suppliedNames.flatMap((hook) => hook(checker, cls, from, classes[0] ?? cls))),
    ...(takesNewAttributes(checker, value) ? likelyStores(checker, ancestors, from) : [])
      .filter(({ binding }) => isWanted(binding.symbol.name))
      .filter((store) =>
        receiversOf(checker, store).some((target) => values.some((each) => reaches(checker, target, each))),
      )
      .map(({ binding }) => binding.symbol.name),
  ];
}

/**
 * To find every store on a class would take the type of every store in the project. These are the ones in the file at
 * hand, in the files of the classes, and on values that are named after a class.
 */
function likelyStores(checker: Checker, classes: readonly ClassInfo[], from: Scope): Store[] {
  const own = classes.filter(({ outerScope }) => checker.fileOf(outerScope).origin === "workspace");
  const modules = new Set([from, ...own.map(({ outerScope }) => outerScope)].map(({ module }) => module));
  const names = classes
    .filter(({ known }) => !known)
    .flatMap(({ name }) => [name, /[A-Z][a-z]*$/.exec(name)?.[0] ?? name]);
  return [
    ...[...modules].flatMap((module) => fileEntries(checker, STORES_BY_RECEIVER, "", module)),
    ...[...new Set(names.map(fold))].flatMap((name) => indexEntries(checker, STORES_BY_RECEIVER, name, from)),
  ].map((entry) => storeOf(entry, entry.node.name.text));
}
