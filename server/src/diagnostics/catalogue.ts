import type { Finding } from "./finding";

export const CODES: readonly string[] = ["syntax", "too-complex", "import-not-found"];

export function describe({ kind, data }: Finding) {
  const [code, message] =
    kind === "syntax"
      ? [data.kind === "syntax" ? "syntax" : "too-complex", data.message]
      : ["import-not-found", `Cannot find the module "${data.module}"`];
  return { code, severity: "error" as const, message, related: [] };
}
