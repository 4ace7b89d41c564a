/** Members that people bring from other languages, from Python 2, and from a container of another kind. */
import { fold } from "../../diagnostics/spelling";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { isSubclassOf } from "../semantics/classes";
import { memberOf, specialMethod } from "../semantics/members";
import { runtimeInstance } from "../semantics/relations";
import { isTarget, type Site } from "../semantics/sites";
import {
  callOn,
  type Suggestion,
  type SuggestionContext,
  isPrimary,
  replacing,
  rewriting,
  standsAlone,
} from "./suggestion";

/** The words that are written, folded, and the members that they may stand for. The first that the value has is meant. */
const SYNONYMS: readonly (readonly [written: string, meant: string])[] = [
  ["push pushback add append addlast offer enqueue", "append add put"],
  ["addall putall concat extend pushall merge", "extend update"],
  ["popback removelast removeat", "pop"],
  ["shift poll removefirst popfront dequeue", "popleft"],
  ["unshift addfirst pushfront", "appendleft"],
  ["delete erase remove", "remove pop"],
  ["indexof find", "find index"],
  ["lastindexof", "rfind"],
  ["touppercase toupper upcase uppercase", "upper"],
  ["tolowercase tolower downcase lowercase", "lower"],
  ["trim", "strip"],
  ["trimstart trimleft ltrim", "lstrip"],
  ["trimend trimright rtrim chomp", "rstrip"],
  ["padstart", "rjust"],
  ["padend", "ljust"],
  ["replaceall gsub", "replace"],
  ["beginswith hasprefix", "startswith"],
  ["hassuffix", "endswith"],
  ["entries entryset iteritems viewitems", "items"],
  ["keyset iterkeys viewkeys", "keys"],
  ["itervalues viewvalues", "values"],
  ["getordefault", "get"],
  ["putifabsent", "setdefault"],
  ["clone dup", "copy"],
  ["parse", "loads"],
  ["stringify", "dumps"],
];

interface Idiom {
  readonly written: string;
  /** A method that the value must have, or a class that it must derive from. */
  readonly needs: string;
  /** `$` is the value, and `$1` and `$2` are the arguments, of which the call must have just as many. */
  readonly meant: string;
  /** `operator` needs parentheses among other operators. `statement` cannot be part of an expression at all. */
  readonly form?: "operator" | "statement";
}

const IDIOMS: readonly Idiom[] = [
  { written: "length len size count", needs: "__len__", meant: "len($)" },
  { written: "isempty empty", needs: "__len__", meant: "not $", form: "operator" },
  {
    written: "contains includes has haskey containskey hasownproperty",
    needs: "__contains__",
    meant: "$1 in $",
    form: "operator",
  },
  { written: "tostring tostr tos", needs: "__str__", meant: "str($)" },
  { written: "equals", needs: "__eq__", meant: "$ == $1", form: "operator" },
  { written: "message getmessage", needs: "BaseException", meant: "str($)" },
  { written: "next", needs: "__next__", meant: "next($)" },
  { written: "join", needs: "__iter__", meant: "$1.join($)" },
  { written: "charat at get", needs: "typing.Sequence", meant: "$[$1]" },
  { written: "substring slice sublist", needs: "typing.Sequence", meant: "$[$1:]" },
  { written: "substring slice sublist", needs: "typing.Sequence", meant: "$[$1:$2]" },
  { written: "shift", needs: "list", meant: "$.pop(0)" },
  { written: "unshift", needs: "list", meant: "$.insert(0, $1)" },
  { written: "put set add", needs: "__setitem__", meant: "$[$1] = $2", form: "statement" },
];

export function foreignMemberSuggestions(
  context: SuggestionContext,
  site: Site,
  node: ast.Attribute,
  receiver: Type,
): Suggestion[] {
  const word = fold(node.name.text);
  const isWritten = (written: string): boolean => written.split(" ").includes(word);
  const idioms = IDIOMS.filter(({ written, needs }) => isWritten(written) && provides(context, receiver, needs));
  const synonym = SYNONYMS.filter(([written]) => isWritten(written))
    .flatMap(([, meant]) => meant.split(" "))
    .find((name) => memberOf(context.checker, receiver, name));
  return [
    ...(synonym ? [replacing(node.name, synonym)] : []),
    ...idioms.flatMap((idiom) => inIdiom(context, site, node, idiom)),
  ];
}

function provides({ checker }: SuggestionContext, receiver: Type, need: string): boolean {
  return armsOf(receiver).every((arm) => {
    if (need.startsWith("__")) return arm.kind !== "module" && specialMethod(checker, arm, need) !== undefined;
    const instance = runtimeInstance(checker, arm);
    return instance !== undefined && isSubclassOf(checker, instance.cls, need);
  });
}

function inIdiom(
  context: SuggestionContext,
  site: Site,
  node: ast.Attribute,
  { needs, meant, form }: Idiom,
): Suggestion[] {
  const call = callOn(site);
  const whole = call ? site.parent : site;
  const operands = [node.value, ...(call?.args ?? []).map(({ value }) => value)];
  const isPlainCall = call?.args.every(({ name, star }) => !name && !star) ?? true;
  if (!whole || !isPlainCall || isTarget(site) || operands.length !== meant.split("$").length - 1) return [];
  if (needs === "typing.Sequence" && operands.slice(1).some(({ kind }) => kind === "String")) return [];
  if (form === "statement" && whole.parent?.node.kind !== "ExpressionStatement") return [];
  const write = (textOf: (node: ast.Node) => string): string => {
    const text = meant.replace(/\$(\d?)/g, (mark, index: string, at: number) => {
      const operand = operands[Number(index)] ?? node.value;
      const isEnclosed =
        /[([:]$|, $|\] = $/.test(meant.slice(0, at)) && /^([)\]:]|$)/.test(meant.slice(at + mark.length));
      const isBare = isPrimary(operand) || (operand.kind === "Number" && !meant.startsWith(".", at + mark.length));
      return isBare || isEnclosed ? textOf(operand) : `(${textOf(operand)})`;
    });
    return form === "operator" && !standsAlone(whole) ? `(${text})` : text;
  };
  return [rewriting(context, whole.node, write)];
}
