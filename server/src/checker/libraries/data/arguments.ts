/** The data libraries convert their arguments, and so take more than their annotations admit. */
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { eraseVariables } from "../../../types/substitute";
import { itemsAtLength } from "../../../types/tuples";
import { isDynamic, isInstanceOf, type Type } from "../../../types/type";
import { armsOf, expandAliases, isGuess, suitsAsGuess } from "../../../types/union";
import type { WrongArgument } from "../../calls/match-signature";
import { derivesFrom } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { specialMethod } from "../../members/members";
import { isAssignable } from "../../relations/assignable";
import { isArrayLike, isInstanceOfAny, packageOf } from "./packages";
import { usualSubclasses } from "./subclasses";

interface Conversion {
  readonly checker: Checker;
  /** One arm of the argument's type. */
  readonly given: Type;
  readonly wanted: Type;
  readonly parameter: string;
  readonly expression: ast.Expression | undefined;
}

/** An option that is passed on as a `str` is checked by the library when it runs. */
function isOptionByName({ given, wanted }: Conversion): boolean {
  return isInstanceOf(given, "str") && armsOf(wanted).some((arm) => arm.kind === "literal" && arm.cls.known === "str");
}

function isNumpyNumber({ checker, given, wanted }: Conversion): boolean {
  const takes = (name: string): boolean => armsOf(wanted).some((arm) => isInstanceOf(arm, name));
  return (
    (isInstanceOfAny(checker, given, "numpy.integer") && takes("int")) ||
    (isInstanceOfAny(checker, given, "numpy.integer", "numpy.floating") && takes("float")) ||
    (isInstanceOfAny(checker, given, "numpy.bool", "numpy.bool_") && takes("bool"))
  );
}

function isCollection(checker: Checker, type: Type): boolean {
  if (type.kind !== "instance") return type.kind === "tuple";
  return (
    isInstanceOfAny(checker, type, "list", "range", "collections.deque") ||
    (!isInstanceOfAny(checker, type, "numpy.generic") && specialMethod(checker, type, "__array__") !== undefined)
  );
}

/** `vstack` and its kin take an array as the sequence of its rows. */
function isArrayOfRows({ checker, given, wanted }: Conversion): boolean {
  return (
    isInstanceOfAny(checker, given, "numpy.ndarray") &&
    armsOf(wanted).some((arm) => isInstanceOf(arm, "typing.Sequence"))
  );
}

/** One kind of sequence does for another. The length of a display is known, and must suit a tuple. */
function isOtherSequence({ checker, given, wanted, expression }: Conversion): boolean {
  const isView = isInstanceOfAny(checker, given, "typing.KeysView", "typing.ValuesView");
  if (!isView && !isCollection(checker, given)) return false;
  const items = expression?.kind === "List" || expression?.kind === "Tuple" ? expression.elements : undefined;
  const length = items?.every(({ kind }) => kind !== "Starred") ? items.length : undefined;
  return (
    isArrayLike(wanted) ||
    armsOf(wanted).some((arm) =>
      arm.kind === "tuple"
        ? length === undefined || itemsAtLength(arm, length) !== undefined
        : isCollection(checker, arm) ||
          ["typing.Sequence", "typing.Iterable", "typing.Collection"].some((name) => isInstanceOf(arm, name)),
    )
  );
}

/** `Mapping[str | int, …]` refuses a dict whose keys are all text, only because the key type is invariant. */
function isOtherMapping({ checker, given, wanted }: Conversion): boolean {
  const isMapping = (type: Type): boolean => isInstanceOfAny(checker, type, "typing.Mapping");
  return isMapping(given) && armsOf(wanted).some(isMapping);
}

function isUsuallyOfSubclass({ checker, given, wanted }: Conversion): boolean {
  const subclasses = given.kind === "instance" ? usualSubclasses(checker, given.cls) : [];
  return armsOf(wanted).some(
    (arm) => arm.kind === "instance" && subclasses.some((cls) => derivesFrom(checker, cls, arm.cls)),
  );
}

/** A package's resource is a `Path` unless the package is zipped. */
function isResourcePath({ given, wanted }: Conversion): boolean {
  const isResource = given.kind === "instance" && /^importlib\..*\.Traversable$/.test(given.cls.known);
  return isResource && armsOf(wanted).some((arm) => isInstanceOf(arm, "os.PathLike"));
}

const COORDINATE = /^([xy](min|max|\d)?|left|right|bottom|top|width|height)$/;

/** An axis may be one of dates or of categories. */
function isCoordinate({ checker, given, parameter }: Conversion): boolean {
  const units = ["datetime.date", "datetime.timedelta", "numpy.datetime64", "numpy.timedelta64", "decimal.Decimal"];
  return (
    COORDINATE.test(parameter) &&
    (isInstanceOfAny(checker, given, ...units) ||
      (/^[xy]$/.test(parameter) && isAssignable(checker, given, checker.standard.str)))
  );
}

function isShownAsText({ given, parameter }: Conversion): boolean {
  return given.kind !== "function" && /^(s|t|text|[xy]?label)$/.test(parameter);
}

const COMMON = [isOptionByName, isNumpyNumber, isOtherSequence, isOtherMapping, isUsuallyOfSubclass, isResourcePath];

const CONVERSIONS = new Map([
  ["numpy", [isOptionByName, isNumpyNumber, isArrayOfRows, isResourcePath]],
  ["scipy", COMMON],
  ["pandas", COMMON],
  ["seaborn", COMMON],
  ["matplotlib", [...COMMON, isCoordinate, isShownAsText]],
]);

export function argumentConverter(checker: Checker, scope: Scope): ((wrong: WrongArgument) => boolean) | undefined {
  // A NumPy number hashes and compares as the built-in one does, so it finds that key.
  if (checker.fileOf(scope).moduleName === "builtins")
    return (wrong) => wrong.parameter.name === "key" && isConverted(checker, [isNumpyNumber], wrong);
  const conversions = CONVERSIONS.get(packageOf(checker, scope));
  return conversions && ((wrong) => isConverted(checker, conversions, wrong));
}

function isConverted(checker: Checker, conversions: typeof COMMON, wrong: WrongArgument): boolean {
  const wanted = expandAliases(eraseVariables(wrong.wanted));
  const use = { checker, wanted, parameter: wrong.parameter.name, expression: wrong.argument.expression };
  const suits = (given: Type): boolean =>
    isDynamic(given) ||
    (given !== wrong.given && isAssignable(checker, given, wanted)) ||
    conversions.some((converts) => converts({ ...use, given }));
  return isGuess(wrong.given) ? suitsAsGuess(wrong.given, suits) : armsOf(wrong.given).every(suits);
}
