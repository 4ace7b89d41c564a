import { addGuard } from "./add-guard";
import { addMissingCases } from "./add-missing-cases";
import { addParameter } from "./add-parameter";
import { castValue } from "./cast-value";
import { changeLookup } from "./change-lookup";
import { convertValue } from "./convert-value";
import { copeInCallee } from "./cope-in-callee";
import { declareFactoryClass } from "./declare-factory-class";
import { declareWiderCollection } from "./declare-wider-collection";
import { filterItems } from "./filter-items";
import { giveValue } from "./give-value";
import type { Problem, Proposal, Proposer } from "./proposal";
import { splitByArms } from "./split-by-arms";
import { addTypeArguments } from "./strict/add-type-arguments";
import { annotateDefinition } from "./strict/annotate-definition";
import { castReturnedValue } from "./strict/cast-returned-value";
import { removeCast } from "./strict/remove-cast";
import { removeUnreachable } from "./strict/remove-unreachable";
import { useReadOnlyCollection } from "./use-read-only-collection";
import { widenAnnotation } from "./widen-annotation";
import { wrapInAnnotated } from "./wrap-in-annotated";

const OF_CODE: readonly Proposer[] = [
  addMissingCases,
  giveValue,
  addGuard,
  copeInCallee,
  splitByArms,
  changeLookup,
  convertValue,
  filterItems,
  declareFactoryClass,
  addParameter,
  castReturnedValue,
  removeCast,
  removeUnreachable,
];

const OF_ANNOTATIONS: readonly Proposer[] = [
  useReadOnlyCollection,
  declareWiderCollection,
  widenAnnotation,
  wrapInAnnotated,
  annotateDefinition,
  addTypeArguments,
];

/** Among those of one rank, best first. */
export function proposalsFor(problem: Problem): Proposal[] {
  return [...OF_CODE, ...OF_ANNOTATIONS, castValue].flatMap((propose) => propose(problem));
}

export function annotationProposalsFor(problem: Problem): Proposal[] {
  return OF_ANNOTATIONS.flatMap((propose) => propose(problem));
}
