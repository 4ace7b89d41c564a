// Packs typeshed into one file, in the format that server/src/project/stubs/stub-pack.ts reads.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { deflateRawSync } from "node:zlib";
import { require as requireTypeScript } from "tsx/cjs/api";

const typeshed = path.join(
  path.dirname(createRequire(import.meta.url).resolve("basedpyright/package.json")),
  "dist/typeshed-fallback",
);

/** Comments and one-line strings are matched too, so that quotes inside them open nothing. */
const STRING_OR_COMMENT =
  /(^[ \t]*)[rRuU]?("""|''')(?:\\[^]|[^\\])*?\2[ \t]*\n|("""|''')(?:\\[^]|[^\\])*?\3|#.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[()[\]{}]/gm;

/** Gives the text without its docstrings, and each docstring's literal with the offset where it stood. */
export function stripDocstrings(source) {
  const docstrings = [];
  let text = "";
  let copied = 0;
  let depth = 0;
  for (const { 0: token, 1: indent, index } of source.matchAll(STRING_OR_COMMENT)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    if (indent === undefined || depth > 0) continue;
    text += source.slice(copied, index);
    copied = index + token.length;
    docstrings.push([text.length, token.trim()]);
    const nextIndent = /^[ \t]*(?=[^\s#])/m.exec(source.slice(copied))?.[0] ?? "";
    const opensBlock = /:[ \t]*(#.*)?\n(\s*#.*\n)*\s*$/.test(text.slice(-500));
    if (opensBlock && nextIndent.length < indent.length) text += `${indent}...\n`;
  }
  return { text: text + source.slice(copied), docstrings };
}

/** Returns the id of the pack. */
export function packStubs(outputFolder) {
  const id = createHash("sha256")
    .update(fs.readFileSync(path.join(typeshed, "../../package.json")))
    .update(fs.readFileSync(import.meta.filename))
    .digest("hex")
    .slice(0, 12);
  const output = path.join(outputFolder, "typeshed.pack");
  fs.copyFileSync(path.join(typeshed, "LICENSE"), path.join(outputFolder, "typeshed.LICENSE"));
  if (fs.existsSync(output) && fs.readFileSync(output).subarray(0, 100).includes(id)) return id;

  const blocks = [];
  let size = 0;
  const store = (content) => {
    const block = Buffer.from(content);
    blocks.push(block);
    size += block.length;
    return [size - block.length, block.length];
  };
  const storeDeflated = (text) => [...store(deflateRawSync(text)), true];
  const storeStub = (file, storeText) => {
    const { text, docstrings } = stripDocstrings(fs.readFileSync(file, "utf8").replaceAll("\r\n", "\n"));
    return {
      text: storeText(text),
      docstrings: docstrings.length > 0 ? storeDeflated(JSON.stringify(docstrings)) : undefined,
    };
  };
  const storeEntries = (entries) => ({ folder: store(JSON.stringify(entries)) });
  /** Merges the folders, as distributions are merged in site-packages. */
  const storeFolders = (folders, storeText) => {
    const pathsByName = new Map();
    for (const folder of folders) {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        if (entry.isDirectory() || entry.name.endsWith(".pyi"))
          pathsByName.set(entry.name, [...(pathsByName.get(entry.name) ?? []), path.join(folder, entry.name)]);
      }
    }
    return storeEntries(
      [...pathsByName].map(([name, paths]) => [
        name,
        name.endsWith(".pyi") ? storeStub(paths.at(-1), storeText) : storeFolders(paths, storeText),
      ]),
    );
  };

  const distributions = fs.readdirSync(path.join(typeshed, "stubs")).map((name) => path.join(typeshed, "stubs", name));
  const header = JSON.stringify({
    id,
    root: storeEntries([
      ["stdlib", storeFolders([path.join(typeshed, "stdlib")], store)],
      ["stubs", storeFolders(distributions, storeDeflated)],
    ]),
    lifetimes: store(JSON.stringify(readLifetimes())),
  });
  fs.writeFileSync(`${output}.partial`, Buffer.concat([Buffer.from(header.padEnd(256)), ...blocks]));
  fs.renameSync(`${output}.partial`, output);
  return id;
}

/** The index is made by the checker itself, from the pack, so it is loaded only when the index is out of date. */
export function indexStandardNames(outputFolder, packId) {
  const script = path.join(import.meta.dirname, "index-stubs.ts");
  const id = createHash("sha256").update(packId).update(fs.readFileSync(script)).digest("hex").slice(0, 12);
  const output = path.join(outputFolder, "typeshed.names");
  if (fs.existsSync(output) && fs.readFileSync(output).subarray(0, 100).includes(id)) return;
  const { indexStubs } = requireTypeScript(script, import.meta.url);
  fs.writeFileSync(output, JSON.stringify({ id, entries: indexStubs() }));
}

function readLifetimes() {
  const lines = fs.readFileSync(path.join(typeshed, "stdlib/VERSIONS"), "utf8");
  return [...lines.matchAll(/^([\w.]+): 3\.(\d+)-(?:3\.(\d+))?/gm)].map(([, name, first, last]) => [
    name,
    { first: 300 + Number(first), last: last && 300 + Number(last) },
  ]);
}
