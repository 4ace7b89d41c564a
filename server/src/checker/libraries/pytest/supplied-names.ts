import type * as ast from "../../../syntax/tree";
import { keywordArgument } from "../../declarations/call-syntax";
import { defineIndexKind } from "../../project-index/entries";
import { WORD, wordsCapturedBy } from "../../project-index/kinds";
import { elementsOf } from "../constants";
import { decoratorArguments } from "../dataclasses/options";
import { namesArgumentOf } from "./requests";

/**
 * What may supply a name to a test from outside its own surroundings: a decorated function, by its name or the one that
 * its decorator gives, and a `parametrize`, by each name that it lists.
 */
export const SUPPLIED_NAMES = defineIndexKind<ast.FunctionDef | ast.Call>({
  name: "suppliedNames",
  skim: wordsCapturedBy(String.raw`\bdef (${WORD})|\bname *= *["'](${WORD})|\bparametrize\((?=([^]{0,300}))`),
  read(node, add) {
    if (node.kind === "FunctionDef") {
      const given = node.decorators.map((decorator) => keywordArgument(decoratorArguments(decorator), "name"));
      for (const name of given) add(name?.kind === "String" ? name.value : node.name.text, node);
    } else if (node.kind === "Call") {
      const names = namesArgumentOf(node);
      for (const each of elementsOf(names) ?? [names])
        for (const name of each?.kind === "String" ? each.value.split(/[\s,]+/) : []) add(name, node);
    }
  },
});
