/** Follows a path such as `town__region__icontains` through a model's fields and relations. */
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { ClassInfo } from "../../../types/type";
import { type ClassMember, findMember } from "../../declarations/class-members";
import { shapeOf } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { CALLS } from "../../project-index/kinds";
import type { SpeltName } from "../spelt-names";
import { concreteModelsOf, isAbstract, isDjangoClass, linkName } from "./classes";
import { isForeignKey, type ModelField, modelFields, targetOf } from "./fields";
import { DECORATORS, projectEntries } from "./index-kinds";
import { farEndMember, farEndNamed, farEndsOf } from "./relations";
import { AGGREGATES, isRowName, mayBeUnseenField } from "./unseen";

const words = (text: string): string[] => text.split(/\s+/);

const RELATION_LOOKUPS = words("exact in isnull gt gte lt lte");
const LOOKUPS = [
  ...RELATION_LOOKUPS,
  ...words("iexact contains icontains startswith istartswith endswith iendswith range regex iregex"),
];
const DATE_PARTS = words("date year iso_year quarter month week week_day iso_week_day day time hour minute second");
/** Those that `django.contrib.postgres` adds. */
const TEXT_LOOKUPS = words(
  "search unaccent trigram_similar trigram_word_similar trigram_strict_word_similar contained_by",
);
/** Any key or index may follow these. */
const NESTED_KINDS = ["", "JSONField", "ArrayField"];

/** What the names so far have led to. `unknown` ends the reading. */
type Place =
  | { readonly kind: "model"; readonly cls: ClassInfo; readonly isRelated: boolean }
  | { readonly kind: "value"; readonly field: string; readonly isDated: boolean }
  | { readonly kind: "unknown" };

interface Step {
  readonly place: Place;
  readonly member?: ClassMember | undefined;
}

const UNKNOWN_STEP: Step = { place: { kind: "unknown" } };

function placeOfModel(cls: ClassInfo | undefined): Place {
  return cls && !isAbstract(cls) ? { kind: "model", cls, isRelated: true } : { kind: "unknown" };
}

function placeOfField(checker: Checker, model: ClassInfo, field: ModelField): Place {
  if (field.isRelation) return placeOfModel(targetOf(checker, field, isAbstract(field.owner) ? model : field.owner));
  // A field class of a project's own may have lookups of its own.
  if (NESTED_KINDS.includes(field.kind) || !isDjangoClass(field.cls)) return { kind: "unknown" };
  return { kind: "value", field: field.name, isDated: /^(Date|Time|Duration)/.test(field.kind) };
}

function stepInModel(checker: Checker, cls: ClassInfo, name: string, from: Scope): Step | undefined {
  const fields = modelFields(checker, cls);
  const field = fields.find((each) => each.name === name || (isForeignKey(each) && `${each.name}_id` === name));
  if (field) return { place: placeOfField(checker, cls, field), member: findMember(checker, cls, name) };
  const key = fields.find(({ isPrimaryKey }) => isPrimaryKey);
  if (name === "pk" || (name === "id" && !key))
    return { place: key ? placeOfField(checker, cls, key) : { kind: "value", field: name, isDated: false } };
  for (const model of concreteModelsOf(checker, cls)) {
    if (model !== cls && name.replace(/_id$/, "") === linkName(model)) return { place: placeOfModel(model) };
    const end = farEndNamed(checker, model, "queryName", name, from);
    if (end?.queryName === name)
      return {
        place: placeOfModel(end.source),
        member: end.accessor === name ? farEndMember(checker, model, name, end) : undefined,
      };
    if (end) return UNKNOWN_STEP;
  }
  return name === "_order" || mayBeUnseenField(checker, cls, name) || isMadeByCall(checker, cls, name)
    ? UNKNOWN_STEP
    : undefined;
}

/** `owner = GenericForeignKey()`, or a field that a function of the project's makes. */
function isMadeByCall(checker: Checker, model: ClassInfo, name: string): boolean {
  return shapeOf(checker, model).mro.some(({ cls }) =>
    cls.bodyScope?.symbols
      .get(name)
      ?.bindings.some((binding) => binding.kind === "variable" && binding.value?.kind === "Call"),
  );
}

function lookupsAt(place: Place): readonly string[] {
  if (place.kind === "value") return [...LOOKUPS, ...(place.isDated ? DATE_PARTS : [])];
  return place.kind === "model" && place.isRelated ? RELATION_LOOKUPS : [];
}

function registersLookups(checker: Checker, from: Scope): boolean {
  return [CALLS, DECORATORS].some(
    (kind) => projectEntries<ast.Node>(checker, kind, "register_lookup", from).length > 0,
  );
}

function stepFrom(checker: Checker, place: Place, name: string, from: Scope): Step | undefined {
  const step = place.kind === "model" ? stepInModel(checker, place.cls, name, from) : undefined;
  if (step) return step;
  if (place.kind === "model" && !place.isRelated) return isRowName(checker, name, from) ? UNKNOWN_STEP : undefined;
  if (lookupsAt(place).includes(name)) return place.kind === "value" ? { place } : UNKNOWN_STEP;
  const isAdded =
    AGGREGATES.includes(name) ||
    (place.kind === "value" && (TEXT_LOOKUPS.includes(name) || registersLookups(checker, from)));
  return isAdded ? UNKNOWN_STEP : undefined;
}

function choicesAt(checker: Checker, place: Place, from: Scope): string[] {
  if (place.kind !== "model") return [...lookupsAt(place)];
  const fields = modelFields(checker, place.cls);
  const ends = concreteModelsOf(checker, place.cls).flatMap((model) => farEndsOf(checker, model, from));
  return [
    ...fields.map(({ name }) => name),
    ...(fields.some(({ isPrimaryKey }) => isPrimaryKey) ? ["pk"] : ["id", "pk"]),
    ...fields.filter(isForeignKey).map(({ name }) => `${name}_id`),
    ...ends.flatMap(({ queryName }) => queryName || []),
    ...lookupsAt(place),
  ];
}

/** `start` is where the path begins in the text, after any `-`. */
export function readLookup(checker: Checker, model: ClassInfo, from: Scope, text: string, start = 0): SpeltName[] {
  const names: SpeltName[] = [];
  let place: Place = { kind: "model", cls: model, isRelated: false };
  let offset = start;
  // A column that a query names may have double underscores of its own.
  const path = text.slice(start);
  for (const name of path.split("__")) {
    if (place.kind === "unknown") break;
    const here: Exclude<Place, { kind: "unknown" }> = place;
    const step: Step | undefined =
      stepFrom(checker, here, name, from) ??
      (names.length > 0 && isRowName(checker, path, from) ? UNKNOWN_STEP : undefined);
    names.push({
      name,
      offset,
      isKnown: step !== undefined,
      member: step?.member,
      owner: here.kind === "model" ? here.cls.name : here.field,
      noun: here.kind === "model" ? "field" : "lookup",
      choices: () => choicesAt(checker, here, from),
    });
    place = (step ?? UNKNOWN_STEP).place;
    offset += name.length + "__".length;
  }
  return names;
}
