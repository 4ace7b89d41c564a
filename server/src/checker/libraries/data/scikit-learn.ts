/** scikit-learn has no annotations, but all its estimators keep to one interface. */
import type { FunctionBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { tupleOf, UNKNOWN } from "../../../types/create";
import { isInstanceOf, type Type } from "../../../types/type";
import { mapArms } from "../../../types/union";
import { type Argument, argumentType } from "../../calls/arguments";
import { callType } from "../../calls/call";
import type { Body } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { importedInstance } from "../imported";
import type { Overlay } from "../overlays/overlay";
import { isInstanceOfAny, packageOf } from "./packages";

export const SPLIT = "sklearn.model_selection._split.train_test_split";

const PREDICTIONS = new Set([
  "decision_function",
  "fit_predict",
  "predict",
  "predict_log_proba",
  "predict_proba",
  "score_samples",
]);

export function predictionType(checker: Checker, { scope, symbol }: FunctionBinding): Type | undefined {
  return scope.kind === "class" && PREDICTIONS.has(symbol.name) && packageOf(checker, scope) === "sklearn"
    ? importedInstance(checker, scope, "numpy.ndarray")
    : undefined;
}

/** Each argument comes back as two parts of its own kind. They are in a list, but only a tuple can say which is which. */
export function splitCall(body: Body, node: ast.Call, callee: Type, args: readonly Argument[]): Type | undefined {
  if (callee.kind !== "function" || callee.definition?.fullName !== SPLIT) return undefined;
  const { checker } = body;
  const result = callType(body, callee, args, node);
  if (args.some(({ star }) => star === "*")) return result;
  const partOf = (whole: Type): Type =>
    isInstanceOf(whole, "list") || isInstanceOfAny(checker, whole, "numpy.ndarray", "pandas.core.generic.NDFrame")
      ? whole
      : UNKNOWN;
  const parts = args
    .filter(({ name, star }) => !name && !star)
    .map((argument) => mapArms(argumentType(body, argument), partOf));
  return tupleOf(parts.flatMap((part) => [part, part]));
}

export const SCIKIT_LEARN_OVERLAY: Overlay = {
  package: "sklearn",
  yieldsToStubs: true,
  stub: `
from typing import Any, Literal, Never, Self
from numpy import ndarray
from sklearn.utils import Bunch

# \`set_params\` stores only what the constructor takes. Helper functions store the rest of these.
@overlay("sklearn.base.BaseEstimator")
@closed
class _Estimator:
    n_features_in_: int
    feature_names_in_: ndarray
    @added
    def set_fit_request(self, **requests: bool | str | None) -> Self: ...
    set_inverse_transform_request = set_partial_fit_request = set_predict_request = set_fit_request
    set_predict_proba_request = set_score_request = set_transform_request = set_fit_request

# It only imports the submodules on first use, and those are found anyway.
@overlay("sklearn")
class _Package:
    def __getattr__(name: Never): ...

@overlay("sklearn.base.ClassifierMixin")
class _Classifier:
    classes_: ndarray

@overlay("sklearn.utils._metadata_requests._MetadataRequester", "sklearn.utils._set_output._SetOutputMixin")
@closed
class _Closed: ...

@overlay("sklearn.datasets._base", "sklearn.datasets._california_housing", "sklearn.datasets._openml")
class _DataSets:
    @variant
    def load_iris(return_X_y: Literal[False] = ...) -> Bunch: ...
    @variant
    def load_iris(return_X_y: Literal[True]) -> tuple[Any, Any]: ...
    @variant
    def load_iris() -> Bunch | tuple[Any, Any]: ...
    load_breast_cancer = load_diabetes = load_digits = load_linnerud = load_wine = load_iris
    fetch_california_housing = fetch_openml = load_iris
`,
};
