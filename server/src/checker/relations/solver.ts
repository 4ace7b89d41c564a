/** The bounds that one call collects for its type variables. */
import { dynamicArgument, tupleOf, UNKNOWN, UNSOLVED } from "../../types/create";
import { eraseVariables, substitute } from "../../types/substitute";
import { isGradualTuple } from "../../types/tuples";
import { Has, hasVariables, isDynamic, type Type, type TypeVariable } from "../../types/type";
import { unionOf } from "../../types/union";
import { defaultArgument } from "../declarations/type-variables";
import type { Checker } from "../engine/checker";
import { isAssignable } from "./assignable";
import { joinTypes } from "./join";

interface Bounds {
  readonly lower: Type | undefined;
  readonly upper: Type | undefined;
  /** `Any` or `Unknown` met the variable from a distance. It is the answer if nothing else is. */
  readonly dynamic: Type | undefined;
}

const UNBOUNDED: Bounds = { lower: undefined, upper: undefined, dynamic: undefined };

export type SolverState = readonly Bounds[];

export class Solver {
  /** The variables of generic functions given as arguments, which the result may still be generic in. */
  readonly carried: TypeVariable[] = [];
  private bounds: Bounds[];

  constructor(
    private readonly checker: Checker,
    readonly variables: readonly TypeVariable[],
  ) {
    this.bounds = variables.map(() => UNBOUNDED);
  }

  solves(type: Type): type is TypeVariable {
    return type.kind === "variable" && this.variables.includes(type);
  }

  save(): SolverState {
    return this.bounds.slice();
  }

  restore(state: SolverState): void {
    this.bounds = state.slice();
  }

  private get(variable: TypeVariable): Bounds {
    return this.bounds[this.variables.indexOf(variable)] ?? UNBOUNDED;
  }

  private set(
    variable: TypeVariable,
    lower: Type | undefined,
    upper: Type | undefined,
    dynamic: Type | undefined,
  ): true {
    this.bounds[this.variables.indexOf(variable)] = { lower, upper, dynamic };
    return true;
  }

  /** Notes that each variable in `type` was matched against `Any` or `Unknown`. */
  meetDynamic(type: Type, dynamic: Type): void {
    if (dynamic === UNSOLVED) return;
    substitute(type, (variable) => {
      if (!this.variables.includes(variable)) return undefined;
      const { lower, upper } = this.get(variable);
      this.set(variable, lower, upper, dynamicArgument(variable, dynamic));
      return undefined;
    });
  }

  /** The variable must be able to hold `type`. */
  addLower(variable: TypeVariable, type: Type): boolean {
    const { lower, upper, dynamic } = this.get(variable);
    if (type === lower || type === variable || type.flags & Has.Unsolved) return true;
    const { variety } = variable.declaration;
    if (isDynamic(type)) {
      const isPinned =
        variety !== "type" || upper !== undefined || variable.declaration.limits().constraints.length > 0;
      return this.set(variable, isPinned ? lower : type, upper, dynamicArgument(variable, type));
    }
    const joined =
      variety === "paramSpec"
        ? this.commonParameters(lower, type)
        : variety === "variadic"
          ? this.commonTuple(lower, type)
          : this.commonType(variable, lower, type);
    if (!joined || (upper && !this.fits(isDynamic(joined) ? type : joined, upper))) return false;
    return this.set(variable, joined, upper, dynamic);
  }

  /** Whatever the variable holds must fit `type`. */
  addUpper(variable: TypeVariable, type: Type): boolean {
    const { lower, upper, dynamic } = this.get(variable);
    if (type === upper || type === variable || type.flags & Has.Unsolved) return true;
    if (isDynamic(type)) return this.set(variable, lower, upper, dynamicArgument(variable, type));
    if (variable.declaration.variety === "paramSpec") return this.addLower(variable, type);
    if (lower && !this.fits(lower, type)) return false;
    const { bound, constraints } = variable.declaration.limits();
    const overlaps = (limit: Type): boolean =>
      this.fits(limit, type) || this.fits(type, limit) || type.kind === "union" || limit.kind === "union";
    if (
      !lower &&
      variable.declaration.variety === "type" &&
      (constraints.length > 0 ? !constraints.some(overlaps) : bound?.kind === "literal" && !overlaps(bound))
    )
      return false;
    return this.set(variable, lower, upper && !this.fits(type, upper) ? upper : type, dynamic);
  }

  /** Bounds may mention other variables of the call, when a generic function was an argument. */
  private fits(source: Type, target: Type): boolean {
    const loosen = (type: Type): Type =>
      substitute(type, (variable) => (this.variables.includes(variable) ? dynamicArgument(variable) : undefined));
    return isAssignable(this.checker, loosen(source), loosen(target));
  }

  private commonType(variable: TypeVariable, lower: Type | undefined, type: Type): Type | undefined {
    const { bound, constraints } = variable.declaration.limits();
    if (constraints.length > 0) return this.constraintFor(constraints, lower, type);
    if (bound && !this.fits(type, variable.declaration.variety === "self" ? eraseVariables(bound) : bound))
      return undefined;
    if (!lower || isDynamic(lower)) return lower ?? type;
    const isLessKnown = (lower.flags & Has.Unknown) !== 0 && (type.flags & Has.Unknown) === 0 && lower.kind !== "union";
    if (!isLessKnown && this.fits(type, lower) && type.kind !== "union") return lower;
    return this.fits(lower, type) && lower.kind !== "union" ? type : joinTypes(this.checker, [lower, type]);
  }

  private constraintFor(constraints: readonly Type[], lower: Type | undefined, type: Type): Type | undefined {
    if (lower && this.fits(type, lower)) return lower;
    if (type.kind === "variable") {
      const choices = type.declaration.limits().constraints;
      const isCovered =
        choices.length > 0 &&
        choices.every((choice) => constraints.some((constraint) => this.fits(choice, constraint)));
      if (isCovered) return lower ? undefined : type;
    }
    const fitting = constraints.filter(
      (constraint) => this.fits(type, constraint) && (!lower || this.fits(lower, constraint)),
    );
    return fitting.find((candidate) => fitting.every((other) => this.fits(candidate, other))) ?? fitting[0];
  }

  /** The parameters that both signatures can be called with. */
  private commonParameters(lower: Type | undefined, type: Type): Type | undefined {
    if (!lower || (lower.kind === "function" && lower.isGradual && !(type.kind === "function" && type.isGradual)))
      return type;
    return this.fits(type, lower) ? lower : this.fits(lower, type) ? type : undefined;
  }

  private commonTuple(lower: Type | undefined, type: Type): Type | undefined {
    if (lower?.kind !== "tuple" || type.kind !== "tuple" || isGradualTuple(lower)) return type;
    if (this.fits(type, lower)) return lower;
    if (lower.variadic !== type.variadic || lower.elements.length !== type.elements.length) return undefined;
    return tupleOf(
      lower.elements.map((element, i) => unionOf([element, type.elements[i] ?? element])),
      lower.variadic,
    );
  }

  /** The best value so far. A literal from an expression is widened unless something needs it to stay. */
  valueOf(variable: TypeVariable): Type | undefined {
    const { lower, upper, dynamic } = this.get(variable);
    if (!lower) return dynamic ?? (upper && this.withinLimits(variable, upper));
    if ((lower.flags & Has.Fresh) === 0) return lower;
    const wide = this.checker.standard.widen(lower);
    const { bound } = variable.declaration.limits();
    const isBounded = bound !== undefined && variable.declaration.variety === "type";
    return (upper && !this.fits(wide, upper)) || (isBounded && !this.fits(wide, bound)) ? lower : wide;
  }

  private withinLimits(variable: TypeVariable, upper: Type): Type | undefined {
    const { bound, constraints } = variable.declaration.limits();
    if (constraints.length > 0)
      return upper.kind === "variable" ? upper : constraints.find((constraint) => this.fits(constraint, upper));
    return bound && variable.declaration.variety === "type" && !this.fits(upper, bound) ? bound : upper;
  }

  hasLower(variable: TypeVariable): boolean {
    return this.get(variable).lower !== undefined;
  }

  /** Puts in the values found so far, and what `unsolved` gives for the rest. */
  apply(type: Type, unsolved: (variable: TypeVariable) => Type | undefined, depth = 0): Type {
    if (!hasVariables(type)) return type;
    return substitute(type, (variable) => {
      if (!this.variables.includes(variable)) return undefined;
      const value = depth <= this.variables.length ? this.valueOf(variable) : undefined;
      return value ? this.apply(value, unsolved, depth + 1) : unsolved(variable);
    });
  }

  /** For an expected type: what is still open is marked as such. */
  partial(type: Type): Type {
    return this.apply(type, (variable) => dynamicArgument(variable, UNSOLVED));
  }

  /** For the result: what is still open takes its default, or `Unknown`. */
  final(type: Type): Type {
    return this.apply(type, (variable) => this.defaultOf(variable));
  }

  private defaultOf(variable: TypeVariable): Type {
    if (!variable.declaration.hasDefault) return dynamicArgument(variable, UNKNOWN);
    const earlier = this.variables.slice(0, this.variables.indexOf(variable));
    return defaultArgument(
      variable,
      earlier,
      earlier.map((other) => this.valueOf(other) ?? this.defaultOf(other)),
    );
  }
}
