/** Which values can be given an attribute that their class does not declare, and when doing so is meant. */
import { closestWords } from "../../diagnostics/spelling";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { type ClassInfo, signaturesOf, type Type } from "../../types/type";
import { findMember, ownMemberNames, slotNames } from "../declarations/class-members";
import { hasClassDecorator, isSubclassOf, shapeOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { hooks } from "../libraries/registry";
import { defineIndexKind, hasIndexEntry } from "../project-index/entries";
import { lastNameOf, READS, WORD, wordsCapturedBy } from "../project-index/kinds";
import { runtimeInstance } from "../relations/runtime-class";

/** Classes written in C whose instances have a `__dict__`, which their stubs do not show. */
const NATIVE_WITH_DICT = ["BaseException", "functools.partial", "_io._IOBase", "collections.OrderedDict", "ast.AST"];

/** A serializer or a getter reads the attribute whose name it is handed. */
const NAMES_PASSED = defineIndexKind<ast.Node>({
  name: "names passed",
  skim: wordsCapturedBy(String.raw`["'](${WORD})["']\s*[,)]`),
  read(node, add) {
    for (const { value } of node.kind === "Call" ? node.args : []) if (value.kind === "String") add(value.value, value);
  },
});

export function takesNewAttributes(checker: Checker, value: Type): boolean {
  if (value.kind === "module") return true;
  if (value.kind === "intersection") return value.parts.some((part) => takesNewAttributes(checker, part));
  if (value.kind === "function" || value.kind === "overloaded") return signaturesOf(value)[0]?.role !== "bound";
  const cls = runtimeInstance(checker, value.kind === "class" ? value.instance : value)?.cls;
  if (!cls) return false;
  if (value.kind === "class") return !isNative(checker, cls);
  const { mro, isTypedDict } = shapeOf(checker, cls);
  if (isTypedDict || hooks().refusesNewAttributes.some((hook) => hook(checker, cls))) return false;
  return (
    mro.some((ancestor) => givesDict(checker, ancestor.cls)) ||
    NATIVE_WITH_DICT.some((name) => isSubclassOf(checker, cls, name))
  );
}

function isNative(checker: Checker, cls: ClassInfo): boolean {
  const markers = ["typing.final", "typing.disjoint_base"];
  return (
    cls.known !== "" && (!cls.known.includes(".") || markers.some((each) => hasClassDecorator(checker, cls, each)))
  );
}

function givesDict(checker: Checker, cls: ClassInfo): boolean {
  if (isNative(checker, cls) || cls.known.startsWith("typing.") || cls.known === "abc.ABC") return false;
  if (findMember(checker, cls, "__slots__")?.owner === cls) return slotNames(cls)?.includes("__dict__") ?? false;
  return cls.node.kind === "ClassDef" && !cls.node.args.some(({ value }) => lastNameOf(value) === "NamedTuple");
}

/**
 * An attribute that is stored and never read is most often a misspelling of a real one. But on a function it is a mark
 * for some framework to find, and a library's object may be given one to keep a value alive, or for a template to read.
 */
export function isMeantAsNew(checker: Checker, receiver: Type, name: string, from: Scope): boolean {
  if (!takesNewAttributes(checker, receiver)) return false;
  if (receiver.kind === "function" && receiver.definition) return true;
  const isRead = [READS, NAMES_PASSED].some((kind) => hasIndexEntry(checker, kind, name, from));
  return isRead || isUnlikeLibraryNames(checker, receiver, name);
}

function isUnlikeLibraryNames(checker: Checker, receiver: Type, name: string): boolean {
  const instance = receiver.kind === "class" ? receiver.instance : receiver;
  if (instance.kind !== "instance" || checker.fileOf(instance.cls.outerScope).origin === "workspace") return false;
  const names = shapeOf(checker, instance.cls).mro.flatMap(({ cls }) => ownMemberNames(checker, cls));
  return closestWords(name, names).length === 0;
}
