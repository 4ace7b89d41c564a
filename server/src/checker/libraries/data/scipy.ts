/** scipy has no annotations, and builds its distributions and result classes at run time. */
import { gradualParameters, signatureOf, tupleOf, UNKNOWN } from "../../../types/create";
import type { ClassInfo } from "../../../types/type";
import { keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import { synthesizedMember } from "../../declarations/class-members";
import type { Checker } from "../../engine/checker";
import { constantNames } from "../constants";
import type { ClassFactory, Library } from "../library";
import { type Overlay, sameAs } from "../overlays/overlay";

const TUPLE_BUNCH = "scipy._lib._bunch._make_tuple_bunch";

/** The fields that unpacking gives, and those that can only be read by name. */
function fieldsOf(checker: Checker, { node, factory, outerScope }: ClassInfo): [string[], string[]] | undefined {
  if (factory !== TUPLE_BUNCH || node.kind !== "Call") return undefined;
  const [, items, extras = keywordArgument(node.args, "extra_field_names")] = positionalArguments(node.args);
  const unpacked = items && constantNames(checker, outerScope, items);
  const named = extras ? constantNames(checker, outerScope, extras) : [];
  return unpacked && named && [unpacked, named];
}

export const TUPLE_BUNCH_FACTORY: ClassFactory = {
  callees: [TUPLE_BUNCH],
  accepts: (call) => call.args.length > 1,
  bases(checker, cls) {
    const [unpacked] = fieldsOf(checker, cls) ?? [];
    return [unpacked ? tupleOf(unpacked.map(() => UNKNOWN)) : UNKNOWN];
  },
};

export const TUPLE_BUNCHES: Library = {
  member(checker, cls, name) {
    const fields = fieldsOf(checker, cls)?.flat();
    if (!fields) return undefined;
    if (name === "__init__" || name === "__new__")
      return synthesizedMember(cls, name, signatureOf(gradualParameters(UNKNOWN), UNKNOWN, { isGradual: true }));
    return [...fields, "_asdict", "_fields"].includes(name)
      ? synthesizedMember(cls, name, UNKNOWN, { storage: "either" })
      : undefined;
  },
  memberNames: (checker, cls) => fieldsOf(checker, cls)?.flat() ?? [],
};

/** A distribution's functions give a number for a number. Its parameters may be arrays too, but seldom are. */
const FUNCTIONS = `
    @overload
    def cdf(self, x: float, /, *args: float, **kwds: float) -> float64: ...
    @overload
    def cdf(self, *args: Any, **kwds: Any) -> ndarray | float64: ...
    ${sameAs("cdf", "isf logcdf logpdf logpmf logsf pdf pmf ppf sf")}`;

/** `scipy-stubs` counts `intercept_stderr` among the items, but unpacking gives five. */
export const SCIPY_STUBS_OVERLAY: Overlay = {
  package: "scipy",
  stub: `
from typing import Any

@overlay("scipy.stats._stats_py.LinregressResult")
class _Line(tuple[Any, Any, Any, Any, Any]):
    _fields: tuple[str, ...]
    @added
    def _asdict(self) -> dict[str, Any]: ...
`,
};

export const SCIPY_OVERLAY: Overlay = {
  package: "scipy",
  yieldsToStubs: true,
  stub: `
from typing import Any, Literal, Never, overload
from numpy import float64, ndarray
from scipy.optimize import RootResults
from scipy.stats._distn_infrastructure import rv_continuous_frozen, rv_discrete_frozen
from scipy.stats._stats_py import LinregressResult, PearsonRResult, TtestResult

@overlay("scipy.stats._distn_infrastructure.rv_continuous")
class _Continuous:${FUNCTIONS}
    @added
    def __call__(self, *args: Any, **kwds: Any) -> rv_continuous_frozen: ...
    freeze = __call__
    def fit(self) -> tuple[float, ...]: ...

@overlay("scipy.stats._distn_infrastructure.rv_discrete")
class _Discrete:${FUNCTIONS}
    @added
    def __call__(self, *args: Any, **kwds: Any) -> rv_discrete_frozen: ...
    freeze = __call__

@overlay(
    "scipy.stats._distn_infrastructure.rv_frozen",
    "scipy.stats._distn_infrastructure.rv_continuous_frozen",
    "scipy.stats._distn_infrastructure.rv_discrete_frozen",
)
class _Frozen:${FUNCTIONS}

# It only imports the submodules on first use, and those are found anyway.
@overlay("scipy")
class _Package:
    def __getattr__(name: Never): ...

@overlay("scipy.stats._stats_py")
class _Statistics:
    def linregress() -> LinregressResult: ...
    def pearsonr() -> PearsonRResult: ...
    def ttest_ind() -> TtestResult: ...
    ttest_1samp = ttest_rel = ttest_ind

@overlay("scipy.optimize._zeros_py")
class _Roots:
    @variant
    def brentq(full_output: Literal[False] = ...) -> float: ...
    @variant
    def brentq(full_output: Literal[True]) -> tuple[float, RootResults]: ...
    @variant
    def brentq() -> Any: ...
    bisect = brenth = ridder = toms748 = brentq
`,
};
