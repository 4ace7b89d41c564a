/** pandas, numpy, matplotlib, scipy and scikit-learn. */
import type { Library } from "../library";
import type { Overlay } from "../overlays/overlay";
import { argumentConverter } from "./arguments";
import { COLUMNS } from "./columns";
import { MATPLOTLIB_OVERLAY } from "./matplotlib";
import { delegatedCall, isAnyFloating } from "./numpy";
import { PANDAS_OVERLAYS } from "./pandas";
import { resultByShape, usableResult } from "./results";
import { predictionType, SCIKIT_LEARN_OVERLAY, SPLIT, splitCall } from "./scikit-learn";
import { SCIPY_OVERLAY, SCIPY_STUBS_OVERLAY, TUPLE_BUNCHES } from "./scipy";
import { USUAL_SUBCLASSES } from "./subclasses";
import { axesArrayMember, subplotsCall } from "./subplots";

export function dataLibraries(): Library[] {
  return [
    { declaredResult: usableResult, unionResult: resultByShape, argumentConverter },
    USUAL_SUBCLASSES,
    COLUMNS,
    { call: delegatedCall, passesAsFloat: isAnyFloating },
    { call: subplotsCall, attribute: axesArrayMember },
    { call: splitCall, refines: ({ definition }) => definition?.fullName === SPLIT, returnType: predictionType },
    TUPLE_BUNCHES,
  ];
}

export function dataOverlays(): Overlay[] {
  return [...PANDAS_OVERLAYS, MATPLOTLIB_OVERLAY, SCIPY_OVERLAY, SCIPY_STUBS_OVERLAY, SCIKIT_LEARN_OVERLAY];
}
