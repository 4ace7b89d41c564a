import { addGuard } from "./add-guard";
import { addMissingCases } from "./add-missing-cases";
import { castValue } from "./cast-value";
import { changeLookup } from "./change-lookup";
import { convertValue } from "./convert-value";
import { declareFactoryClass } from "./declare-factory-class";
import { declareWiderCollection } from "./declare-wider-collection";
import { filterItems } from "./filter-items";
import { giveValue } from "./give-value";
import type { Problem, Proposal, Proposer } from "./proposal";
import { splitByArms } from "./split-by-arms";
import { useReadOnlyCollection } from "./use-read-only-collection";
import { widenAnnotation } from "./widen-annotation";
import { wrapInAnnotated } from "./wrap-in-annotated";

const OF_CODE: readonly Proposer[] = [
  addMissingCases,
  giveValue,
  addGuard,
  splitByArms,
  changeLookup,
  convertValue,
  filterItems,
  declareFactoryClass,
];

const OF_ANNOTATIONS: readonly Proposer[] = [
  useReadOnlyCollection,
  declareWiderCollection,
  widenAnnotation,
  wrapInAnnotated,
];

/** Among those of one rank, best first. */
export function proposalsFor(problem: Problem): Proposal[] {
  return [...OF_CODE, ...OF_ANNOTATIONS, castValue].flatMap((propose) => propose(problem));
}

export function annotationProposalsFor(problem: Problem): Proposal[] {
  return OF_ANNOTATIONS.flatMap((propose) => propose(problem));
}
