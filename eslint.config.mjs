import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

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
