/** What pydantic converts to a field's type when it is not strict. */
import { literalOf, UNKNOWN } from "../../../types/create";
import { type InstanceType, type LiteralType, stringValueOf, type Type } from "../../../types/type";
import { armsOf, expandAliases } from "../../../types/union";
import { findMember } from "../../declarations/class-members";
import { asAncestor, isSubclassOf, shapeOf } from "../../declarations/classes";
import { enumMembers } from "../../declarations/enums";
import type { Checker } from "../../engine/checker";
import { memberOf } from "../../members/members";
import { isAssignable } from "../../relations/assignable";
import { runtimeInstance } from "../../relations/runtime-class";
import { dataclassOptions } from "../dataclasses/options";
import { pydanticAncestor, pydanticName } from "./settings";

const TEXT = ["str", "bytes"];
const NUMBERS = ["int", "float", "decimal.Decimal"];

/** For each class, the classes that it is made from. */
const SOURCES: Readonly<Record<string, readonly string[]>> = {
  int: [...NUMBERS, ...TEXT],
  float: [...NUMBERS, ...TEXT],
  complex: [...NUMBERS, "str"],
  bool: [...NUMBERS, ...TEXT],
  str: ["bytes", "bytearray", "enum.Enum"],
  bytes: ["str", "bytearray"],
  "decimal.Decimal": [...NUMBERS, "str"],
  "fractions.Fraction": [...NUMBERS, "str"],
  "datetime.datetime": ["datetime.date", ...NUMBERS, ...TEXT],
  "datetime.date": [...NUMBERS, ...TEXT],
  "datetime.time": [...NUMBERS, ...TEXT],
  "datetime.timedelta": [...NUMBERS, ...TEXT],
  "uuid.UUID": TEXT,
  "re.Pattern": TEXT,
  "zoneinfo.ZoneInfo": ["str"],
};

function sourcesOf(known: string): readonly string[] {
  if (known.startsWith("pathlib.") || known === "os.PathLike") return ["str", "os.PathLike", "pathlib.PurePath"];
  if (known.startsWith("ipaddress.")) return ["int", "tuple", ...TEXT];
  return Object.hasOwn(SOURCES, known) ? (SOURCES[known] ?? []) : [];
}

/** Text that is written out can be seen not to be a number. */
const SPELLINGS = new Map([
  ["int", /^\s*[+-]?[\d_]+(\.0*)?\s*$/],
  ["float", /^\s*[+-]?([\d_.]+(e[+-]?\d+)?|inf(inity)?|nan)\s*$/i],
  ["decimal.Decimal", /^\s*[+-]?([\d_.]+(e[+-]?\d+)?|inf(inity)?|s?nan)\s*$/i],
  ["bool", /^([01tfyn]|on|off|true|false|yes|no)$/i],
]);

export interface Coercion {
  readonly checker: Checker;
  /** Version 1 also writes numbers as text, as version 2 does on request. */
  readonly spellsNumbers: boolean;
  /** The pairs being compared, since aliases and the types of values may both be recursive. */
  readonly open: Set<string>;
}

export function coerces(coercion: Coercion, given: Type, wanted: Type): boolean {
  const pair = `${given.id} ${wanted.id}`;
  if (coercion.open.has(pair) || isAssignable(coercion.checker, given, wanted)) return true;
  coercion.open.add(pair);
  const holds = armsOf(expandAliases(given)).every((source) =>
    armsOf(expandAliases(wanted)).some(
      (target) => isAssignable(coercion.checker, source, target) || armCoerces(coercion, source, target),
    ),
  );
  coercion.open.delete(pair);
  return holds;
}

function armCoerces(coercion: Coercion, given: Type, wanted: Type): boolean {
  const { checker } = coercion;
  const [source, target] = [runtimeInstance(checker, given), runtimeInstance(checker, wanted)];
  if (
    !source ||
    !target ||
    given.kind === "none" ||
    (wanted.kind !== "instance" && wanted.kind !== "tuple" && wanted.kind !== "literal")
  )
    return false;
  const isFrom = (names: readonly string[]): boolean => names.some((name) => isSubclassOf(checker, source.cls, name));
  const { cls } = target;
  const { isEnum, isTypedDict, bases } = shapeOf(checker, cls);
  if (isEnum) return isFrom([...TEXT, ...NUMBERS]) && (given.kind !== "literal" || mayBeMember(checker, given, target));
  if (wanted.kind === "literal") return false;
  if (cls.factory === "typing.NewType") return coerces(coercion, given, bases[0] ?? UNKNOWN);
  if (pydanticAncestor(checker, cls, "RootModel") || findMember(checker, cls, "__root__")) return true;
  if (isTypedDict || dataclassOptions(checker, cls)) return isFrom(["typing.Mapping"]);
  if (validatesItself(checker, target)) return true;
  const text = stringValueOf(given);
  if (text !== undefined && SPELLINGS.get(cls.known)?.test(text) === false) return false;
  if (isFrom(sourcesOf(cls.known)) || (cls.known === "str" && coercion.spellsNumbers && isFrom(NUMBERS))) return true;
  return collectionCoerces(coercion, source, target);
}

function mayBeMember(checker: Checker, given: LiteralType, { cls }: InstanceType): boolean {
  if (findMember(checker, cls, "_missing_")?.owner.known === "" || isSubclassOf(checker, cls, "enum.Flag")) return true;
  const members = [...enumMembers(checker, cls).values()];
  return (
    members.length === 0 ||
    members.some(({ name }) => {
      const value = memberOf(checker, literalOf(cls, name), "value")?.type;
      return value?.kind !== "literal" || String(value.value) === String(given.value);
    })
  );
}

/** URLs, secrets and the user's own types each decide in code what they are made from. */
function validatesItself(checker: Checker, { cls }: InstanceType): boolean {
  return (
    pydanticName(cls.fullName) !== undefined ||
    ["__get_pydantic_core_schema__", "__get_validators__"].some((name) => findMember(checker, cls, name))
  );
}

function collectionCoerces(coercion: Coercion, source: InstanceType, target: InstanceType): boolean {
  const { checker } = coercion;
  const argumentsAs = (instance: InstanceType, name: string): readonly Type[] | undefined =>
    ["str", "bytes", "bytearray"].some((text) => isSubclassOf(checker, instance.cls, text))
      ? undefined
      : asAncestor(checker, instance, checker.standard.get(name))?.args;
  const isMapping = argumentsAs(source, "typing.Mapping") !== undefined;
  if (isMapping && isSubclassOf(checker, target.cls, "typing.NamedTuple")) return true;
  if (isMapping !== (argumentsAs(target, "typing.Mapping") !== undefined)) return false;
  const [given, wanted] = [source, target].map((each) =>
    argumentsAs(each, isMapping ? "typing.Mapping" : "typing.Iterable"),
  );
  return (
    given !== undefined &&
    wanted !== undefined &&
    given.every((type, i) => coerces(coercion, type, wanted[i] ?? UNKNOWN))
  );
}
