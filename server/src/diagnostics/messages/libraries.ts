/** Enums, dataclasses and the other classes that `checker/libraries/` knows. */
import type { Type } from "../../types/type";
import { code, error } from "../wording";

export const LIBRARY_MESSAGES = {
  annotatedEnumMember: error(
    "misc",
    (d: { name: string }) => `The enum member ${code(d.name)} is an instance of its enum, so it takes no annotation`,
  ),
  invalidNewTypeBase: error(
    "valid-newtype",
    (d: { type: Type }) => `A \`NewType\` is based on one class that can be subclassed, which ${code(d.type)} is not`,
  ),
};
