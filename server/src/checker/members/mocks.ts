/** Tests put mocks in the place of functions and attributes, often where no flow shows it: in a fixture, or by `patch`. */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { findMember } from "../declarations/class-members";
import { isSubclassOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { defineIndexKind, fileEntries } from "../project-index/entries";
import type { Member } from "./members";
import { suppliedBy } from "./suppliers";

export function isMock(checker: Checker, type: Type): boolean {
  return type.kind === "instance" && isSubclassOf(checker, type.cls, "unittest.mock.NonCallableMock");
}

const MOCKING_NAMES = ["mock", "Mock", "MagicMock", "AsyncMock", "patch", "mocker"];

/** Imports of mocks, and the parameters that take pytest's `mocker` fixture, under the key `mock`. */
const USES_OF_MOCKS = defineIndexKind<ast.Node>({
  name: "uses of mocks",
  skim: (text) => (/[Mm]ock|patch/.test(text) ? ["mock"] : []),
  read(node, add) {
    const isNamed = node.kind === "ImportedName" || (node.kind === "Parameter" && node.name.text === "mocker");
    const names = node.kind === "ModuleName" ? node.parts : isNamed ? [node.name] : [];
    if (names.some(({ text }) => MOCKING_NAMES.includes(text))) add("mock", node);
  },
});

/** What may be read from a function or an attribute that a mock has replaced, such as `assert_called_once`. */
export function mockAttribute(
  checker: Checker,
  { value, name }: ast.Attribute,
  receiver: Type,
  from: Scope,
): Member | undefined {
  const isReplaceable = value.kind === "Attribute" || ["function", "overloaded", "class"].includes(receiver.kind);
  if (!isReplaceable || name.text.startsWith("_") || fileEntries(checker, USES_OF_MOCKS, "mock", from).length === 0)
    return undefined;
  const isOfMocks = findMember(checker, checker.standard.get("unittest.mock.AsyncMock"), name.text) !== undefined;
  return isOfMocks ? suppliedBy({ reason: "mock" }) : undefined;
}
