/** Leaves the `None`s out of a collection that is passed to something that only goes through it. */
import { asAncestor } from "../../checker/declarations/classes";
import { runtimeInstance } from "../../checker/relations/runtime-class";
import { isInstanceOf } from "../../types/type";
import { armsOf } from "../../types/union";
import { insertion } from "../layout";
import { traceAt } from "../traces";
import { mismatchIn } from "./culprits";
import { firstFree, itemNamesFor } from "./fresh-name";
import { handlingOf } from "./guards";
import type { Problem, Proposal } from "./proposal";
import { isEchoed, siteOf } from "./site";

export function filterItems({ workspace, analysis, finding }: Problem): Proposal[] {
  const { checker, file } = analysis;
  const mismatch = mismatchIn(finding);
  const node = mismatch?.culprit?.node;
  if (!mismatch || !node || !["Name", "Attribute", "Subscript", "Call", "List", "Tuple"].includes(node.kind)) return [];
  const given = runtimeInstance(checker, mismatch.source);
  const [item] = (given && asAncestor(checker, given, checker.standard.get("typing.Iterable")))?.args ?? [];
  const isOptional = item?.kind === "union" && item.arms.some((arm) => arm.kind === "none");
  if (!isOptional || !armsOf(mismatch.target).some((arm) => isInstanceOf(arm, "typing.Iterable"))) return [];
  const site = siteOf(analysis, traceAt(workspace, analysis, node.start), node);
  const parent = site?.ancestors[0];
  if (!site || parent?.kind !== "Argument" || parent.star || isEchoed(site) || handlingOf(site)) return [];

  // A generator takes the items when the callee would have, even from an iterator that never ends.
  const call = site.ancestors[1];
  const isAlone =
    call?.kind === "Call" && call.args.length === 1 && /^\s*\)$/.test(file.source.text.slice(node.end, call.end));
  const [open, close] = isAlone && !parent.name ? ["", ""] : ["(", ")"];
  const name = firstFree(site, itemNamesFor(node));
  const edits = [
    insertion(node.start, `${open}${name} for ${name} in `),
    insertion(node.end, ` if ${name} is not None${close}`),
  ];
  return [{ title: "Leave out the items that are `None`", family: "filter", changes: [{ path: file.path, edits }] }];
}
