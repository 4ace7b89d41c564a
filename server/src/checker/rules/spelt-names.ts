/** Names of members, in the keywords and strings that a library reads, which name nothing. */
import type * as ast from "../../syntax/tree";
import { type Body, report } from "../engine/body";
import { peek } from "../expressions/infer";
import { hooks } from "../libraries/registry";
import { type SpellingContext, spellingText } from "../libraries/spelt-names";
import type { Rule } from "./rule";

export const SPELT_NAMES: Rule = {
  call: checkSpellings,
  subscript: (body, _receiver, _index, node) => checkSpellings(body, node),
};

function checkSpellings(body: Body, owner: ast.Call | ast.Subscript): void {
  const context: SpellingContext = { checker: body.checker, scope: body.scope, typeOf: (node) => peek(body, node) };
  for (const hook of hooks().spellings) {
    for (const spelling of hook(context, owner) ?? []) {
      const written = spellingText(spelling);
      const wrong = written && spelling.read(written.text).find(({ isKnown }) => !isKnown);
      if (!wrong) continue;
      const { name, offset, owner, noun } = wrong;
      const data = { node: written.node, name, offset, owner, noun, choices: wrong.choices() };
      report(body, written.node.kind === "String" ? "unknownNameInString" : "unknownNameInKeyword", written.node, data);
    }
  }
}
