import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import recordedReads from "./scripts/lint-recorded-reads.mjs";

/** A layer may import those before it. `server/src/limits.ts` is open to all. */
const LAYERS = ["syntax", "scopes", "types", "diagnostics", "checker", "project", "ide", "lsp", "cli"];

/** Editor features ask the semantic model. They may name the types of what it hands out, but never a `Body`. */
const MODEL_ONLY = [
  {
    regex: "/checker/",
    allowTypeImports: true,
    message: "Ask ide/semantics/, and add the question there if it is new.",
  },
  { regex: "/(checker/engine/body|semantics/bodies)$", message: "Only ide/semantics/ runs inference." },
];

function layerPatterns(layer) {
  const index = LAYERS.indexOf(layer);
  const patterns = [];
  const later = LAYERS.slice(index + 1);
  if (later.length > 0) {
    patterns.push({
      regex: `^(\\.\\./)+(${later.join("|")})/`,
      message: `${layer}/ may import only the layers before it: ${LAYERS.slice(0, index).join(", ") || "none"}.`,
    });
  }
  if (layer !== "lsp") patterns.push({ regex: "^vscode", message: "Only lsp/ knows the protocol." });
  if (!["project", "lsp", "cli"].includes(layer)) {
    patterns.push({ regex: "^(node:)?(fs|child_process|net|os)(/|$)", message: "The engine's I/O is in project/." });
  }
  return patterns;
}

function importRule(layer, patterns) {
  return { files: [`server/src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

/** The checker's folders. Each may import the values of its own row and of those before it. */
const CHECKER_ROWS = [
  ["engine"],
  ["declarations", "project-index"],
  ["relations", "members"],
  ["flow"],
  ["expressions", "calls", "narrowing", "effects", "containers", "statements", "summaries"],
  ["rules", "libraries"],
  ["check"],
];

/** The calls that may run against that order. docs/architecture.md says why each must. */
const AGAINST_THE_ORDER = [
  // The engine makes these.
  ...["Flow", "StandardTypes"],
  // The registries.
  ...["hooks", "classFactoryFor", "runRules"],
  // A declaration with no annotation takes its type from code.
  ...["assignedType", "detachedType", "inferredReturnType", "isOnlyToBeOverridden", "throughWrapper"],
  ...["hookParameterType", "moduleAttribute", "typesWithPlaceholder", "isReliedOn", "isVariableReliedOn"],
  ...["isAssignable", "joinTypes", "widenKeepingFalse"],
  // An annotation is also an expression.
  ...["infer", "peek", "aliasValue", "specialFormValue", "checkDeprecatedClass"],
  // Decorators, descriptors and constructors are calls.
  ...["callType", "callMethod", "callWithTypes", "typedArgument", "constructorAsCallable", "classOfValue"],
  // An extended fact is checked when it is read.
  "disturbanceOf",
];

function checkerRules(folders, row) {
  const later = CHECKER_ROWS.slice(row + 1).flat();
  const pattern = {
    regex: `^(\\.\\./)+(${later.join("|")})/`,
    allowImportNames: AGAINST_THE_ORDER,
    allowTypeImports: true,
    message: "This runs against the order of the checker's folders: see docs/architecture.md.",
  };
  const patterns = [...layerPatterns("checker"), ...(later.length > 0 ? [pattern] : [])];
  return folders.map((folder) => importRule(`checker/${folder}`, patterns));
}

export default defineConfig(
  { ignores: ["dist/", ".cache/"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      // `Generator<void, T>` is how long work yields.
      "@typescript-eslint/no-invalid-void-type": "off",
    },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  LAYERS.map((layer) => importRule(layer, layerPatterns(layer))),
  CHECKER_ROWS.map(checkerRules),
  {
    files: ["server/src/checker/**"],
    ignores: ["server/src/checker/{engine/reads.ts,project-index/entries.ts,project-index/filing.ts,check/*}"],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { taipan: { rules: { "recorded-reads": recordedReads } } },
    rules: { "taipan/recorded-reads": "error" },
  },
  {
    ...importRule("ide", [...layerPatterns("ide"), ...MODEL_ONLY]),
    ignores: ["server/src/ide/semantics/**"],
  },
  {
    files: ["client/src/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "/server/src/(?!lsp/protocol$)", message: "The client is thin." }] },
      ],
    },
  },
);
