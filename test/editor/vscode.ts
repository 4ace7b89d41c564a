import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const ROOT = path.join(__dirname, "../..");
const CODE_SERVER = path.join(process.env.TAIPAN_VSCODE ?? "", "node_modules/code-server");
export const PYTHON_GRAMMAR = path.join(
  CODE_SERVER,
  "lib/vscode/extensions/python/syntaxes/MagicPython.tmLanguage.json",
);
export const SCREENSHOTS = path.join(ROOT, ".cache/screenshots");

const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "json.schemaDownload.enable": false,
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.tips.enabled": false,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "editor.fontSize": 15,
  "editor.minimap.enabled": false,
  "editor.wordBasedSuggestions": "off",
  "editor.stickyScroll.enabled": false,
  "editor.hover.above": false,
  "editor.parameterHints.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
};

/** How long to wait for anything that must happen, on a machine that is slow and busy. */
const PATIENCE_MS = 90_000;

/** Tries until the attempt stops throwing. */
export async function eventually(attempt, timeout = PATIENCE_MS) {
  for (const deadline = Date.now() + timeout; ; await sleep(200)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** A real VS Code with taipan.vsix installed, open on a copy of examples/shop and driven by the keyboard. */
export class VSCode {
  private readonly home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "taipan-editor-")));
  readonly folder = path.join(this.home, "shop");
  page;
  private server;
  private browser;

  /** `extensions` are files for the folder of installed extensions. */
  async start(extraFiles, { extensions = {}, isTrusted = true } = {}) {
    const data = path.join(this.home, "data");
    const config = path.join(this.home, "config.yaml");
    fs.cpSync(path.join(ROOT, "examples/shop"), this.folder, { recursive: true });
    for (const [file, text] of Object.entries(extraFiles)) this.write(file, text);
    for (const [file, text] of Object.entries(extensions)) this.write(`../data/extensions/${file}`, text);
    fs.mkdirSync(path.join(data, "User"), { recursive: true });
    fs.writeFileSync(path.join(data, "User/settings.json"), JSON.stringify(SETTINGS));
    fs.writeFileSync(config, "auth: none\n");

    const env = { PATH: process.env.PATH, HOME: this.home, EXTENSIONS_GALLERY: "{}" };
    const common = [path.join(CODE_SERVER, "out/node/entry.js"), "--config", config, "--user-data-dir", data];
    execFileSync(process.execPath, [...common, "--install-extension", path.join(ROOT, "taipan.vsix")], { env });
    const flags = ["telemetry", "update-check", "proxy", ...(isTrusted ? ["workspace-trust"] : [])].map(
      (name) => `--disable-${name}`,
    );
    this.server = spawn(process.execPath, [...common, "--bind-addr", "127.0.0.1:0", ...flags], { env, detached: true });
    let output = "";
    for (const stream of [this.server.stdout, this.server.stderr]) stream.on("data", (chunk) => (output += chunk));
    const address = await eventually(() => /http:\/\/127\.0\.0\.1:\d+/.exec(output)?.[0] ?? assert.fail(output));

    this.browser = await chromium.launch({
      executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      timeout: PATIENCE_MS,
      args: ["background-networking", "component-update", "sync", "quic"].map((name) => `--disable-${name}`),
    });
    this.page = await this.browser.newPage({ viewport: { width: 1000, height: 680 } });
    this.page.setDefaultTimeout(PATIENCE_MS);
    const payload = JSON.stringify([
      ["openFile", `vscode-remote://${new URL(address).host}${this.folder}/checkout.py`],
    ]);
    await this.page.goto(`${address}/?${new URLSearchParams({ folder: this.folder, payload })}`);
    await this.editorOf("checkout.py")
      .locator(".squiggly-error")
      .first()
      .waitFor({ timeout: 3 * PATIENCE_MS });
    await this.run("View: Close Primary Side Bar");
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode === null) {
      const exited = once(this.server, "exit");
      process.kill(-this.server.pid, "SIGKILL");
      await exited;
    }
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  read(file) {
    return fs.readFileSync(path.join(this.folder, file), "utf8");
  }

  has(file) {
    return fs.existsSync(path.join(this.folder, file));
  }

  remove(file) {
    fs.rmSync(path.join(this.folder, file), { force: true });
  }

  write(file, text) {
    fs.mkdirSync(path.dirname(path.join(this.folder, file)), { recursive: true });
    fs.writeFileSync(path.join(this.folder, file), text);
  }

  editorOf(file) {
    return this.page.locator(`.monaco-editor[data-uri$="/${file}"]`);
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Types into the quick input that is showing, and accepts the row that holds `label`. */
  async pick(typed, label = typed) {
    await this.choose(typed, label, PATIENCE_MS);
    await this.press("Enter");
  }

  private async choose(typed, label, timeout) {
    await this.page.locator(".quick-input-box input:visible").fill(typed, { timeout });
    const row = this.page.locator(".quick-input-list .monaco-list-row.focused:visible", { hasText: label });
    await row.waitFor({ timeout });
  }

  /** The palette closes when something else takes the focus, as a file does that has just been renamed. */
  async run(command) {
    await eventually(async () => {
      await this.press("F1");
      await this.choose(`>${command}`, command, 10_000);
    });
    await this.press("Enter");
  }

  /** Opens a file with the caret at the `$0` of a passage, as the disk has it. */
  async goTo(file, marked) {
    const offset = this.read(file).indexOf(marked.replace("$0", ""));
    assert.ok(offset >= 0, `${file} does not hold ${marked}`);
    const lines = this.read(file)
      .slice(0, offset + marked.indexOf("$0"))
      .split("\n");
    await this.press("F1");
    await this.pick(`${file}:${lines.length}:${lines.at(-1).length + 1}`, path.basename(file));
    await this.editorOf(file).and(this.page.locator(".focused")).waitFor();
  }

  async saveAndCloseAll() {
    await this.run("File: Save All Files");
    await this.page.locator(".tab.dirty").first().waitFor({ state: "detached" });
    await this.run("View: Close All Editors");
    await this.page.locator(".tab").first().waitFor({ state: "detached" });
  }

  /** Saves everything and waits until the disk has the text. The page's own text has non-breaking spaces. */
  async assertSaved(file, pattern) {
    await eventually(async () => {
      await this.run("File: Save All Files");
      assert.match(this.read(file), pattern);
    });
  }

  /** Waits until something that matches the selector shows the text. */
  async assertShows(selector, pattern, timeout?) {
    await eventually(async () => {
      const texts = await this.page.locator(`${selector}:visible`).allInnerTexts();
      assert.match(texts.join("\n").replaceAll("\u00a0", " "), pattern);
    }, timeout);
  }

  /** Just after the caret moves, an editor can answer from before the move, so the keys are pressed again. */
  async pressUntilShows(keys, selector, pattern) {
    let wait = 1500;
    await eventually(async () => {
      await this.press("Escape", ...keys);
      await this.assertShows(selector, pattern, (wait *= 2));
    });
  }

  /** The web view that shows the text, once one does. */
  frameShowing(text) {
    return eventually(async () => {
      for (const frame of this.page.frames().slice(1)) if (await frame.getByText(text).count()) return frame;
      assert.fail(`No web view shows ${text}`);
    });
  }

  async assertStatus(pattern) {
    const item = this.page.locator("#status\\.languageStatus");
    await eventually(async () => assert.match(await item.getAttribute("aria-label"), pattern));
  }

  async screenshot(name, clip?) {
    await this.page.screenshot({ path: path.join(SCREENSHOTS, `${name}.png`), animations: "disabled", clip });
  }

  /** A screenshot of the code from the line that holds `firstLine` down to the foot of a pop-up. */
  async closeUp(name, firstLine, popUp) {
    const line = await this.page.locator(".view-line", { hasText: firstLine }).first().boundingBox();
    const box = await this.page.locator(`${popUp}:visible`).first().boundingBox();
    const [x, y] = [line.x - 56, line.y];
    const width = Math.max(720, box.x + box.width + 12 - x);
    await this.screenshot(name, { x, y, width, height: box.y + box.height + 4 - y });
  }
}
