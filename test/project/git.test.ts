import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { makeFolder, workspaceIn, writeFiles } from "./folders";

const git = (cwd, ...args) =>
  execFileSync("git", ["-c", "user.name=a", "-c", "user.email=a@example.com", ...args], {
    cwd,
    env: { PATH: process.env.PATH },
  });
const listed = (root, variables = {}) =>
  workspaceIn(root, { variables })
    .listFiles()
    .map((file) => path.relative(root, file));

const TRACKED = [`pkg/lib/${"long".repeat(40)}.py`, "pkg/lib/é/core.py", "x_gen.py"];

function repository(...flags) {
  const root = makeFolder({ ".gitignore": "lib/\n*_gen.py", ...Object.fromEntries(TRACKED.map((file) => [file, ""])) });
  git(root, "init", "-q", ...flags);
  git(root, "add", "-f", ".");
  return writeFiles(root, { "pkg/lib/untracked.py": "", "lib/other.py": "", "y_gen.py": "" });
}

describe("files that git tracks", () => {
  for (const command of ["--index-version 2", "--skip-worktree .gitignore", "--index-version 4", "--split-index"]) {
    it(`are listed though a pattern matches, after update-index ${command}`, () => {
      const root = repository();
      git(root, "update-index", ...command.split(" "));
      assert.deepEqual(listed(root), TRACKED);
    });
  }

  it("are known in a repository with SHA-256 hashes, and in a linked worktree", () => {
    const root = repository("--object-format=sha256");
    git(root, "commit", "-qm", "first");
    const linked = `${makeFolder()}/linked`;
    git(root, "worktree", "add", "-q", linked);
    assert.deepEqual(listed(linked), TRACKED);
  });

  it("are found without running the programs that the repository names", () => {
    const root = repository();
    git(root, "config", "core.fsmonitor", `: > ${root}/ran`);
    assert.deepEqual(listed(root, process.env), TRACKED);
    assert.equal(fs.existsSync(`${root}/ran`), false);
  });

  it("are those before the damage in an index that is cut short", () => {
    const root = repository();
    fs.truncateSync(`${root}/.git/index`, 350);
    assert.deepEqual(listed(root), TRACKED.slice(0, 1));
  });

  it("go with the user's own ignore file", () => {
    const root = writeFiles(repository(), { "mine.py": "", "named.py": "" });
    const HOME = makeFolder({ ".config/git/ignore": "mine.py", ignored: "named.py" });
    assert.deepEqual(listed(root, { HOME }), ["named.py", ...TRACKED]);
    writeFiles(HOME, { ".gitconfig": "[core]\n\texcludesFile = ~/ignored\n" });
    assert.deepEqual(listed(root, { HOME }), ["mine.py", ...TRACKED]);
  });
});
