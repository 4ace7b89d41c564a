/** A class that a call makes is no type. Under `TYPE_CHECKING` it can be declared as one, and the call still runs. */
import { ANY } from "../../types/create";
import { isDynamic, isInstanceOf } from "../../types/type";
import { typeText } from "../editing/annotation-text";
import { importEdits, standardName, writerAt } from "../editing/name-text";
import { type Line, precede } from "../editing/statement-edits";
import { meaningOf, symbolType } from "../semantics/names";
import { bodyScopeAt } from "../semantics/traces";
import { impactOfName, type Problem, type Proposal } from "./proposal";

export function declareFactoryClass({ analysis, finding }: Problem): Proposal[] {
  if (finding.kind !== "notAType" || finding.data.what !== "variable") return [];
  const { checker } = analysis;
  const { node } = finding.data;
  const meaning = meaningOf(checker, bodyScopeAt(analysis.file, node.start), node, true);
  const [binding, other] = meaning.kind === "variable" ? meaning.symbol.bindings : [];
  if (binding?.kind !== "variable" || other || binding.value?.kind !== "Call") return [];
  const { symbol, scope, statement } = binding;
  const file = checker.fileOf(scope);
  const made = symbolType(checker, symbol);
  const instance =
    made.kind === "class" ? made.instance : isDynamic(made) || isInstanceOf(made, "type") ? ANY : undefined;
  const isLone = statement.kind === "Assign" && statement.targets.length === 1;
  if (!instance || !isLone || (file.origin !== "workspace" && file !== analysis.file)) return [];

  const writer = writerAt({ ...analysis, file }, scope, statement.start);
  const flag = standardName(writer, "typing", "TYPE_CHECKING");
  const base = typeText(writer, isDynamic(instance) ? ANY : instance);
  if (!flag || !base) return [];
  const alias = { code: `${symbol.name} = ${base}`, words: `\`${base}\`` };
  const subclass = { code: `class ${symbol.name}(${base}): ...`, words: `a subclass of \`${base}\`` };
  const imports = importEdits(writer);
  // The plain values of a built-in class are what a bounded `int` or `str` is given.
  const isBuiltIn = instance.kind === "instance" && /^(int|float|str|bytes|list|dict|set)$/.test(instance.cls.known);
  return (isBuiltIn ? [alias, subclass] : [subclass, alias]).map(({ code, words }) => {
    const lines: Line[] = [
      [0, `if ${flag}:`],
      [1, code],
      [0, "else:"],
    ];
    return {
      title: `Declare \`${symbol.name}\` as ${words} under \`TYPE_CHECKING\``,
      family: "factory",
      rank: "annotation",
      allows: "deadCode",
      impact: impactOfName(symbol.name, scope),
      changes: [{ path: file.path, edits: [...imports, ...precede(file, statement, lines, 1)] }],
    };
  });
}
