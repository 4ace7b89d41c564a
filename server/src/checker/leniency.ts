/**
 * Every place where Taipan knows a value's possible types and still holds back. Each makes the union a *guess*: the
 * value is some one of its arms, we cannot tell which, and a use is reported only if it suits none of them. `None` is
 * never excused unless the guess says so. `docs/inference.md` lists these for users, and hover gives the reason.
 */
import { importsIn } from "../scopes/lookup";
import type { Scope } from "../scopes/scope";
import type * as ast from "../syntax/tree";
import { guessMark, NONE, tupleOf, UNKNOWN } from "../types/create";
import { isDynamic, type Type } from "../types/type";
import { armsOf, isGuess, shownArms, unionOf } from "../types/union";
import { findMember } from "./declarations/class-members";
import type { Body } from "./engine/body";
import { Checker } from "./engine/checker";
import { peek } from "./expressions/infer";
import { memberOf } from "./members/members";

const LIBRARY = guessMark({
  reason: "it is inferred from a library's unannotated source",
  excusesNone: true,
});

const PLACEHOLDER = guessMark({
  reason: "its container starts with `None` in places that are filled later",
  excusesNone: true,
});

const MIXED = "it is picked from an unannotated container that holds several kinds";
const MIXED_ITEMS = guessMark({ reason: MIXED, excusesNone: false });
const BY_KEY = guessMark({ reason: MIXED, excusesNone: true });

const ASSIGNMENTS = guessMark({
  reason: "it has no annotation, and is given values of several kinds in different places",
  excusesNone: false,
});

const INSTALLED = guessMark({
  reason: "its other value is only for where the import fails, and here that succeeds",
  excusesNone: true,
});

const SELDOM_NONE = guessMark({
  reason: "it is `None` only for what is no Python file, or on an unusual interpreter",
  excusesNone: true,
});

const TESTED_LATER = guessMark({
  reason: "the function around this one tests it before it hands this one out",
  excusesNone: true,
});

const LIBRARY_RESULT = guessMark({
  reason: "a library declares every kind that it may give, and its caller knows which it asked for",
  excusesNone: false,
});

const PASSED_THROUGH = guessMark({
  reason: "the function returns `None` only when it is given `None`",
  excusesNone: true,
});

const IMPLEMENTATION = guessMark({
  reason: "a test has shown what it can do, but not which class it is",
  excusesNone: false,
});

const IMPORTED_BY_NAME = guessMark({
  reason: "`__import__` gives the outermost package, from which code goes on to what it wants",
  excusesNone: false,
});

const ARGUMENTS = guessMark({
  reason: "the function chooses it by arguments whose values are not known",
  excusesNone: false,
});

const ALTERNATIVES = guessMark({
  reason: "the module imports or defines it in several ways",
  excusesNone: false,
});

const COMPARISON = guessMark({
  reason: "a value of unknown type may compare item by item, as an array does",
  excusesNone: false,
});

const FILLED_WITH_UNKNOWN = guessMark({
  reason: "it was assigned a value of unknown type, which its author knows better than we do",
  excusesNone: false,
});

/** What a variable that is declared as a union holds after it is assigned `Any`. */
export function filledWithUnknown(declared: Type): Type {
  return hasSeveralKinds(declared) ? unionOf([declared, FILLED_WITH_UNKNOWN]) : declared;
}

const PARTLY_SEEN = guessMark({
  reason: "its container is also given values of unknown type",
  excusesNone: false,
});

/** The known arms may be the rare case, or only the base class of what is put in. */
export function partlySeenItems(items: Type): Type {
  return unionOf([items, PARTLY_SEEN]);
}

const RELIED_ON = guessMark({
  reason: "most functions that use it count on its having been set",
  excusesNone: true,
});

const ALWAYS_PASSED = guessMark({
  reason: "it defaults to `None`, but no call in the project leaves it out",
  excusesNone: true,
});

export function alwaysPassed(): Type {
  return unionOf([UNKNOWN, NONE, ALWAYS_PASSED]);
}

const SUPPLIERS = guessMark({
  reason: "several subclasses or callers supply it, each in its own way",
  excusesNone: true,
});

const BY_NAME = guessMark({
  reason: "an unannotated `__getattr__` serves it, and gives other things for other names",
  excusesNone: true,
});

const OPTION = guessMark({
  reason: "whether a command-line option is given often follows from the others",
  excusesNone: true,
});

const NULLABLE = guessMark({
  reason: "the database would allow `None` here, but the model does not say that rows lack it",
  excusesNone: true,
});

const GENERATED_KEY = guessMark({
  reason: "a primary key is `None` only until its row is saved",
  excusesNone: true,
});

const FORM_DATA = guessMark({
  reason: "a form's field has its data once the form is submitted",
  excusesNone: true,
});

const CONFIGURED = guessMark({
  reason: "the project gives this key of its configuration a value",
  excusesNone: true,
});

export function configuredValue(value: Type): Type {
  return unionOf([value, CONFIGURED]);
}

/** SQLAlchemy makes every column nullable unless told otherwise, and most authors never tell it. */
export function nullableByDefault(values: Type): Type {
  return unionOf([values, NONE, NULLABLE]);
}

export function keyOfSavedRow(key: Type): Type {
  return unionOf([key, GENERATED_KEY]);
}

export function submittedData(data: Type): Type {
  return unionOf([data, FORM_DATA]);
}

const TEST_DATA = guessMark({
  reason: "a test knows which rows it has made",
  excusesNone: true,
});

/** In a test, the first row of a query, or a field that may be null. Were it missing, the test would fail, as it should. */
export function rowInTest(row: Type): Type {
  return unionOf([row, TEST_DATA]);
}

const DATA = guessMark({
  reason: "the shape and kind of the data decide which of these it is",
  excusesNone: false,
});

/** A data library's result that may be a frame, a column or a single value. */
export function chosenByData(result: Type): Type {
  return hasSeveralKinds(result) ? unionOf([result, DATA]) : result;
}

export function anyArray(array: Type): Type {
  return unionOf([array, UNKNOWN, DATA]);
}

const LABELLED = guessMark({
  reason: "it is read by a label, which only the data can confirm",
  excusesNone: false,
});

export function labelledValue(value: Type): Type {
  return unionOf([value, LABELLED]);
}

export function reliedOn(attribute: Type): Type {
  return unionOf([attribute, RELIED_ON]);
}

/** A line that uses it may be meant for only some of them. */
export function suppliedBySeveral(supplied: Type): Type {
  return unionOf([supplied, SUPPLIERS]);
}

export function servedByName(served: Type): Type {
  return unionOf([served, BY_NAME]);
}

export function commandLineOption(values: Type): Type {
  return unionOf([values, OPTION]);
}

/** Its users cannot annotate it, and its subclasses and callers keep to rules that its source does not show. */
export function inferredIn(checker: Checker, scope: Scope, type: Type): Type {
  return checker.fileOf(scope).origin === "library" ? libraryGuess(type) : type;
}

function libraryGuess(type: Type): Type {
  if (type.kind === "tuple") return tupleOf(type.elements.map(libraryGuess), type.variadic);
  if (type.kind === "none") return unionOf([NONE, UNKNOWN, LIBRARY]);
  return type.kind === "union" ? unionOf([type, LIBRARY]) : type;
}

/** The items of `[None] * n`, or the value in `{"best": None}`, given what is seen to replace them. */
export function placeholderFor(filled: Type): Type {
  return unionOf([NONE, filled, PLACEHOLDER]);
}

export function isPlaceholder(type: Type): boolean {
  return armsOf(type).includes(PLACEHOLDER);
}

/** Code that asks a record for `options[name]` knows which kind it gets. A loop over the values gets them all. */
export function pickedFrom(items: Type): Type {
  return hasSeveralKinds(items) ? unionOf([items, MIXED_ITEMS]) : items;
}

/** Code that can tell a number from a text by its key can tell a `None` too. */
export function pickedByKey(items: Type): Type {
  return hasSeveralKinds(items) ? unionOf([items, BY_KEY]) : items;
}

/** Such a variable changes its kind as the program moves on, or by how it is set up. Plain values are what they show. */
export function assignedInSeveralWays(assigned: Type): Type {
  const isPlain = (arm: Type): boolean =>
    arm.kind === "instance"
      ? arm.cls.known !== "" && arm.args.length === 0
      : arm.kind !== "tuple" && arm.kind !== "module";
  return hasSeveralKinds(assigned) && !armsOf(assigned).every(isPlain) ? unionOf([assigned, ASSIGNMENTS]) : assigned;
}

export function seldomNone(value: Type): Type {
  return armsOf(value).includes(NONE) && value !== NONE ? unionOf([value, SELDOM_NONE]) : value;
}

export function testedAfterClosure(parameter: Type): Type {
  return unionOf([parameter, TESTED_LATER]);
}

export function declaredByLibrary(result: Type): Type {
  return hasSeveralKinds(result) && !isGuess(result) ? unionOf([result, LIBRARY_RESULT]) : result;
}

export function installedImport(imported: Type): Type {
  return unionOf([imported, INSTALLED]);
}

export function noneForNone(returned: Type): Type {
  return unionOf([returned, PASSED_THROUGH]);
}

/** A value of unknown type that has passed `isinstance(value, Iterable)` has all that its own class adds. */
export function someImplementationOf(abstract: Type): Type {
  return unionOf([abstract, UNKNOWN, IMPLEMENTATION]);
}

export function importedByName(module: Type): Type {
  return unionOf([module, IMPORTED_BY_NAME]);
}

/** One return type for every call would be wrong for each of them. */
export function chosenByArguments(returned: Type): Type {
  return hasSeveralKinds(returned) ? unionOf([returned, ARGUMENTS]) : returned;
}

/** Which of several imports or definitions a module ends up with depends on where it runs, and its code allows for that. */
export function oneOfAlternatives(definitions: Type): Type {
  return hasSeveralKinds(definitions) ? unionOf([definitions, ALTERNATIVES]) : definitions;
}

/** Elsewhere, what is compared with text is taken to be text. Here it may as well be a column of text. */
export function worksWithTables(scope: Scope): boolean {
  return importsIn(scope).some((statement) =>
    (statement.kind === "Import" ? statement.modules : [statement]).some(({ module: { parts } }) =>
      ["numpy", "pandas"].includes(parts[0]?.text ?? ""),
    ),
  );
}

/** What `==` gives when one side is unknown. */
export function unseenComparison({ standard }: Checker): Type {
  return unionOf([standard.bool, UNKNOWN, COMPARISON]);
}

/**
 * An unannotated attribute that starts as `None` or `False` is mostly set by the time that it is passed on, so it is
 * not held against what an unannotated function does with it.
 */
export function isFilledLater(body: Body, argument: ast.Expression | undefined): boolean {
  if (argument?.kind !== "Attribute") return false;
  const member = memberOf(body.checker, peek(body, argument.value), argument.name.text)?.declaration;
  const inherited = member && findMember(body.checker, member.owner, member.name, { after: member.owner });
  const bindings = [member, inherited].flatMap((each) =>
    [each?.symbol, each?.attribute].flatMap((symbol) => symbol?.bindings ?? []),
  );
  return !member?.isDeclared && bindings.some((each) => each.kind === "variable" && each.value?.kind === "Constant");
}

function hasSeveralKinds(type: Type): boolean {
  return type.kind === "union" && shownArms(type).filter((arm) => arm.kind !== "none" && !isDynamic(arm)).length > 1;
}
