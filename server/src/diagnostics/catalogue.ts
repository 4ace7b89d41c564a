import type { Finding, Location } from "./finding";
import { ANNOTATION_MESSAGES } from "./messages/annotations";
import { ASSIGNMENT_MESSAGES } from "./messages/assignments";
import { CALL_MESSAGES } from "./messages/calls";
import { EXPRESSION_MESSAGES } from "./messages/expressions";
import { LIBRARY_MESSAGES } from "./messages/libraries";
import { NAME_MESSAGES } from "./messages/names";
import { RULE_MESSAGES } from "./messages/rules";
import { RUNTIME_MESSAGES } from "./messages/runtime";
import { STRICT_MESSAGES } from "./messages/strict";
import type { Message, Severity } from "./wording";

export const MESSAGES = {
  ...ANNOTATION_MESSAGES,
  ...ASSIGNMENT_MESSAGES,
  ...CALL_MESSAGES,
  ...EXPRESSION_MESSAGES,
  ...LIBRARY_MESSAGES,
  ...NAME_MESSAGES,
  ...RULE_MESSAGES,
  ...RUNTIME_MESSAGES,
  ...STRICT_MESSAGES,
};

export const CODES: readonly string[] = [...new Set(Object.values(MESSAGES).map(({ code }) => code))].sort();

export interface Description {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly related: readonly (Location & { readonly message: string })[];
}

export function describe({ kind, data }: Finding): Description {
  const { code, severity, words } = MESSAGES[kind] as Message<typeof data>;
  const declared = "declared" in data ? data.declared : undefined;
  const path = "path" in data && "reason" in data ? data.path : [];
  const related = [
    ...path.map((place, i) => ({ ...place, message: i < path.length - 1 ? "It is passed on here" : "It fails here" })),
    ...(declared ? [{ ...declared, message: "Declared here" }] : []),
  ];
  return { code, severity, message: words(data), related };
}
