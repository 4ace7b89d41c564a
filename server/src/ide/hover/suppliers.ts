/** Says why a value has an attribute that its class does not declare, or a type that it was not given there. */
import type { Replacement } from "../../checker/members/placeholders";
import type { Supplier } from "../../checker/members/suppliers";
import { NONE } from "../../types/create";
import { armsOf } from "../../types/union";
import { codeSpan } from "../display/markup";
import { replacementOf } from "../semantics/members";
import { type LineNamer, placeInWords } from "./places";
import type { HoverSite, Subject } from "./subject";

export function supplierNote(site: HoverSite, { reason, cls, sources = [] }: Supplier, nameLine: LineNamer): string {
  const owner = cls ? codeSpan(cls.name) : "The module";
  const [first] = sources;
  const place = first && placeInWords(site, first, nameLine);
  switch (reason) {
    case "stored":
      return `Stored from outside, on ${place}${sources.length > 1 ? " and elsewhere" : ""}`;
    case "storedOnUnknown":
      return `Stored on ${place}, on a value of unknown type that may be this one`;
    case "subclass":
    case "projectSubclass":
      return `Supplied by the subclass ${owner}`;
    case "unusedMixin":
      return `${owner} is a mixin that nothing in the project mixes in, so it may have any attribute`;
    case "keyword":
      return `${owner} copies its keyword arguments, and this one is passed on ${place}`;
    case "computedName":
      return `${owner} is given attributes by computed names, on ${place}, so it may have this one`;
    case "getattr":
      return `${owner} serves this name through \`__getattr__\``;
    case "unknownBase":
      return `${owner} has a base class that cannot be read, so it may have any attribute`;
    case "privateInStub":
      return "This name is private, and stubs leave such names out";
    case "otherPlatform":
      return "The module has this name only on another platform, for which this code seems to be written";
    case "mock":
      return "An attribute of mocks, one of which may stand in for this value";
  }
}

const REPLACEMENTS: Record<Replacement, string> = {
  byConstructor: "the constructor always replaces it",
  bySubclasses: "every subclass replaces it",
  bySetUp: "other code fills it and nothing here tests for it",
};

export function placeholderNote(
  { checker }: HoverSite,
  { type, symbol, member, annotation, supplier }: Subject,
): string | undefined {
  if (annotation || supplier || armsOf(type).includes(NONE)) return undefined;
  const replacement = replacementOf(checker, member?.symbol ?? symbol, member?.attribute);
  return replacement && `It starts as \`None\`, which is left out because ${REPLACEMENTS[replacement]}`;
}
