import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { makeFolder, writeFiles } from "../project/folders";

describe("taipan check --watch", () => {
  let child;
  afterEach(() => child.kill());

  /** Gives a way to wait until a text has been printed. */
  function watch(root) {
    child = spawn(process.execPath, [path.join(__dirname, "../../dist/cli.js"), "check", "--watch"], {
      cwd: root,
      env: {},
    });
    let output = "";
    const printed = new EventEmitter();
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (data) => printed.emit("data", (output += data)));
    return async (summary) => {
      while (!output.includes(summary)) await once(printed, "data", { signal: AbortSignal.timeout(30_000) });
      output = "";
    };
  }

  it("checks again on each change", async () => {
    const root = makeFolder({ "a.py": "import p.b\n", "taipan.toml": "exclude = [" });
    const until = watch(root);
    await until("Invalid TOML");
    writeFiles(root, { "taipan.toml": "exclude = []" });
    await until("Checked 1 file: 1 error");
    writeFiles(root, { "p/b.py": "" });
    await until("Checked 2 files: no errors");
    writeFiles(root, { "p/b.py": "import one, two\n" });
    await until("Checked 2 files: 2 errors");
  });

  it("sees into a folder that is made again, and through a link", async () => {
    const [root, elsewhere] = [makeFolder({ "gen/m.py": "" }), makeFolder({ "target.py": "" })];
    fs.symlinkSync(`${elsewhere}/target.py`, `${root}/link.py`);
    const until = watch(root);
    await until("Watching");
    fs.rmSync(`${root}/gen`, { recursive: true });
    writeFiles(root, { "gen/m.py": "", "gen/new.py": "len(1)\n" });
    await until("Checked 3 files: 1 error");
    writeFiles(root, { "gen/m.py": "len(1)\n" });
    await until("Checked 3 files: 2 errors");
    writeFiles(elsewhere, { "target.py": "len(1)\n" });
    await until("Checked 3 files: 3 errors");
  });
});
