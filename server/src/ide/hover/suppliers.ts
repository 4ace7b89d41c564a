/** Says why a value has an attribute that its class does not declare. */
import path from "node:path";
import type { Supplier } from "../../checker/members/suppliers";
import { codeSpan } from "../display/markup";
import type { LineNamer } from "./step-words";
import type { HoverSite } from "./subject";

export function supplierNote(site: HoverSite, { reason, cls, sources = [] }: Supplier, nameLine: LineNamer): string {
  const owner = cls ? codeSpan(cls.name) : "The module";
  const [first] = sources;
  const file = first && site.checker.fileOf(first.scope);
  const elsewhere = file && `line ${file.source.lineOf(first.node.start) + 1} of ${codeSpan(path.basename(file.path))}`;
  const place = first && file === site.file ? nameLine(first.node.start) : elsewhere;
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
    case "mock":
      return "An attribute of mocks, one of which may stand in for this value";
  }
}
