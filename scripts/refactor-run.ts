/**
 * `tsx scripts/refactor-run.ts FOLDER [SEED] [COUNT]`: applies COUNT refactorings, chosen by the seed, to the Python files
 * in FOLDER through the built server, and fails if one of them changes the project's diagnostics. It rewrites the files,
 * so give it a copy, and run the project's own tests afterwards.
 */
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { type Request, REQUEST_KINDS, type RequestKind, requestsIn } from "./refactor-requests";

const [folderArgument, seed = "1", count = "200"] = process.argv.slice(2);
if (!folderArgument) throw new Error("Usage: refactor-run.ts FOLDER [SEED] [COUNT]");
const folder = fs.realpathSync(folderArgument);

/** Park and Miller's generator, which is enough to choose by. */
let state = Number(seed);
const pick = <T>(items: readonly T[]): T | undefined => items[(state = (state * 48271) % 0x7fffffff) % items.length];

const server = spawn(process.execPath, [path.join(__dirname, "../dist/cli.js"), "server", "--stdio"], {
  stdio: ["pipe", "pipe", "inherit"],
});
const connection = lsp.createMessageConnection(server.stdout, server.stdin);
/** A file move or a rename that the server warns of is not made, and counts as refused. */
const warnings: string[] = [];
connection.onNotification(lsp.ShowMessageNotification.type, ({ message }) => void warnings.push(message));
const uriOf = (file: string): string => URI.file(file).toString();
const pathOf = (uri: string): string => URI.parse(uri).fsPath;

function pythonFiles(): string[] {
  const files = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  return files.filter((file) => file.endsWith(".py") && !file.startsWith(".")).sort();
}

/** The modules of packages, which is where a library's own code is. */
function isLibraryModule(file: string): boolean {
  const isInPackage = fs.existsSync(path.join(folder, path.dirname(file), "__init__.py"));
  return isInPackage && !/(^|\/)(tests?\/|test_|conftest|__main__)/.test(file);
}

/** The codes of all errors and warnings. Messages name variables and modules, which refactorings change. */
async function diagnostics(): Promise<string> {
  const codes: string[] = [];
  for (const file of pythonFiles()) {
    const textDocument = { uri: uriOf(path.join(folder, file)) };
    const report = await connection.sendRequest(lsp.DocumentDiagnosticRequest.type, { textDocument });
    for (const { code, severity = 1 } of report.kind === "full" ? report.items : [])
      if (severity <= lsp.DiagnosticSeverity.Warning) codes.push(String(code));
  }
  return codes.sort().join(" ");
}

/** The edit, or why it is refused. Absent when the server does not take the request as one of its kind. */
async function ask(
  { kind, file, start, end }: Request,
  serial: number,
): Promise<lsp.WorkspaceEdit | string | undefined> {
  const uri = uriOf(file);
  const document = TextDocument.create(uri, "python", 0, fs.readFileSync(file, "utf8"));
  const range = { start: document.positionAt(start), end: document.positionAt(end) };
  const textDocument = { uri };
  warnings.length = 0;
  if (kind === "rename") {
    const newName = `${document.getText(range)}${serial}`;
    const params = { textDocument, position: range.start, newName };
    return connection.sendRequest(lsp.RenameRequest.type, params).then(
      (edit) => warnings[0] ?? edit ?? undefined,
      (error: lsp.ResponseError) =>
        error.code === lsp.LSPErrorCodes.RequestFailed ? error.message : Promise.reject(error),
    );
  }
  if (kind === "file") {
    const home = pick([
      path.dirname(file),
      path.dirname(path.join(folder, pick(pythonFiles().filter(isLibraryModule)) ?? "")),
    ]);
    const newUri = uriOf(path.join(home ?? "", `${path.basename(file, ".py").replace(/\d+$/, "")}${serial}.py`));
    const edit = await connection.sendRequest(lsp.WillRenameFilesRequest.type, { files: [{ oldUri: uri, newUri }] });
    return warnings[0] ?? { documentChanges: [...(edit?.documentChanges ?? []), lsp.RenameFile.create(uri, newUri)] };
  }
  const context = { diagnostics: [], only: [kind] };
  const offered = pick(
    (await connection.sendRequest(lsp.CodeActionRequest.type, { textDocument, range, context })) ?? [],
  );
  const action =
    offered && (await connection.sendRequest(lsp.CodeActionResolveRequest.type, offered as lsp.CodeAction));
  return action?.edit ?? action?.disabled?.reason;
}

async function apply({ documentChanges = [] }: lsp.WorkspaceEdit): Promise<void> {
  const changes: lsp.FileEvent[] = [];
  for (const change of documentChanges) {
    if (lsp.CreateFile.is(change)) {
      fs.writeFileSync(pathOf(change.uri), "");
      changes.push({ uri: change.uri, type: lsp.FileChangeType.Created });
    } else if (lsp.RenameFile.is(change)) {
      fs.renameSync(pathOf(change.oldUri), pathOf(change.newUri));
      changes.push({ uri: change.oldUri, type: lsp.FileChangeType.Deleted });
      changes.push({ uri: change.newUri, type: lsp.FileChangeType.Created });
    } else if (lsp.TextDocumentEdit.is(change)) {
      const { uri } = change.textDocument;
      const document = TextDocument.create(uri, "python", 0, fs.readFileSync(pathOf(uri), "utf8"));
      fs.writeFileSync(pathOf(uri), TextDocument.applyEdits(document, change.edits.filter(lsp.TextEdit.is)));
      changes.push({ uri, type: lsp.FileChangeType.Changed });
    }
  }
  await connection.sendNotification(lsp.DidChangeWatchedFilesNotification.type, { changes });
}

async function main(): Promise<void> {
  connection.onRequest(() => null);
  connection.listen();
  await connection.sendRequest(lsp.InitializeRequest.type, {
    processId: process.pid,
    rootUri: null,
    workspaceFolders: [{ name: "project", uri: uriOf(folder) }],
    capabilities: {
      workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ["create", "rename"] } },
      textDocument: {
        diagnostic: {},
        codeAction: {
          codeActionLiteralSupport: { codeActionKind: { valueSet: ["refactor"] } },
          dataSupport: true,
          resolveSupport: { properties: ["edit"] },
        },
      },
    },
  });
  await connection.sendNotification(lsp.InitializedNotification.type, {});

  const before = await diagnostics();
  const tally = new Map(REQUEST_KINDS.map((kind) => [kind, { applied: 0, refused: 0 }]));
  for (let applied = 0; applied < Number(count);) {
    const kind = pick(REQUEST_KINDS) as RequestKind;
    const files = pythonFiles().filter(isLibraryModule);
    const request = pick(files.flatMap((file) => requestsIn(path.join(folder, file), kind)));
    if (!request) throw new Error(`The project has no place for ${kind}`);
    const answer = await ask(request, applied);
    const counts = tally.get(kind);
    if (answer === undefined || !counts) continue;
    const source = fs
      .readFileSync(request.file, "utf8")
      .slice(request.start, request.end)
      .replace(/\n[^]*/, " …");
    const label = `${kind} ${path.relative(folder, request.file)} ${JSON.stringify(source)}`;
    console.log(typeof answer === "string" ? `refused ${label}: ${answer}` : `${++applied} ${label}`);
    counts[typeof answer === "string" ? "refused" : "applied"]++;
    if (typeof answer === "string") continue;
    await apply(answer);
    const after = await diagnostics();
    if (after !== before) throw new Error(`The diagnostics have changed.\nBefore: ${before}\nAfter:  ${after}`);
  }
  console.table(Object.fromEntries(tally));
}

void main().finally(() => server.kill());
