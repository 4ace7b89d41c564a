/** Whole declarations, as `checker/rules/` checks them. */
import type { Type } from "../../types/type";
import { code, error } from "../wording";

export const RULE_MESSAGES = {
  circularAlias: error("misc", (d: { name: string }) => `The alias ${code(d.name)} is defined as itself`),
  guardWithoutSubject: error(
    "valid-type",
    (d: { form: string }) => `A function that returns ${code(d.form)} needs a positional parameter to narrow`,
  ),
  uncheckableClass: error(
    "misc",
    (d: { type: Type; what: string }) => `${code(d.type)} is ${d.what}, which cannot be tested for at run time`,
  ),
};
