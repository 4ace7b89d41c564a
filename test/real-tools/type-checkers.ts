// mypy and pyright themselves, on the projects that Taipan's reading of their settings is tested with.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { needEnvironment } from "../checker/environments";
import { makeFolder } from "../project/folders";
import { casesFor } from "../project/foreign/cases";

function assertAgrees(marks, reported) {
  const places = (reports) => [...new Set(reports.map(({ place }) => place))].sort();
  assert.deepEqual(places(reported), places(marks.filter(({ isShared }) => isShared)));
  const failing = places(reported.filter(({ severity }) => severity === "error"));
  assert.deepEqual(
    marks.filter(({ place, severity }) => severity === "error" && !failing.includes(place)),
    [],
  );
}

describe("mypy itself", () => {
  const python = needEnvironment("tools");
  const cache = makeFolder();
  for (const { title, files, marks } of casesFor("mypy")) {
    it(title, () => {
      const targets = /^packages/m.test(files["mypy.ini"] ?? "") ? [] : ["."];
      const args = ["-m", "mypy", "--cache-dir", cache, ...targets];
      const { stdout, stderr } = spawnSync(python, args, { cwd: makeFolder(files), encoding: "utf8" });
      assert.match(stdout, /^(Found|Success)/m, stderr);
      assertAgrees(
        marks,
        [...stdout.matchAll(/^(\S+:\d+): (error)/gm)].map(([, place, severity]) => ({ place, severity })),
      );
    });
  }
});

describe("pyright itself", () => {
  const pyright = path.join(__dirname, "../../node_modules/pyright/index.js");
  for (const { title, files, marks } of casesFor("pyright")) {
    it(title, () => {
      const root = makeFolder(files);
      const { stdout } = spawnSync(process.execPath, [pyright, "--outputjson"], { cwd: root, encoding: "utf8" });
      const reported = JSON.parse(stdout)
        .generalDiagnostics.filter(
          ({ rule, severity }) => severity !== "information" && rule !== "reportMissingModuleSource",
        )
        .map(({ file, range, severity }) => ({
          place: `${path.relative(root, file)}:${range.start.line + 1}`,
          severity,
        }));
      assertAgrees(marks, reported);
    });
  }
});
