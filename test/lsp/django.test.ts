import assert from "node:assert/strict";
import { needEnvironment } from "../checker/environments";
import { projects, python } from "./project";

const PORT = "from django.db import models\nclass Dock(models.Model):\n    depth = models.IntegerField()\n";
const FLEET = python(`
  from django.db import models
  class Ship(models.Model):
      masts = models.IntegerField()
      dock = models.ForeignKey("port.Dock", models.CASCADE, related_name="ships")
  `);
const IMPORTS = "from django.conf import settings\nfrom fleet.models import Ship\nfrom port.models import Dock\n";
const FILES = {
  "port/models.py": PORT,
  "fleet/models.py": FLEET,
  "site_settings.py": 'INSTALLED_APPS = ["port", "fleet"]\nSECRET_KEY = ""\nFEE = 1\n',
};

describe("Django in the editor", () => {
  const interpreter = needEnvironment("django");
  const start = projects();
  const open = (main, files = {}) =>
    start({ ...FILES, ...files, "main.py": IMPORTS + main }, { settings: { python: interpreter } });

  const renames = (title, main, files) =>
    it(`renames ${title}`, async () => {
      const { editor, cursor, expected } = await open(main, files);
      const renamed = Object.entries(expected).map(([file, text]) => [file, text.replace(/«.*?»/g, "fresh")]);
      const edit = await editor.ask("rename", cursor, { newName: "fresh" });
      assert.deepEqual(editor.afterWorkspaceEdit(edit), Object.fromEntries(renamed));
    });

  renames(
    "a field in lookups, strings and the names made from it",
    'Ship.objects.filter(«$0dock»__depth=1, «dock»_id=1).order_by("-«dock»").get().«dock»_id\n' +
      'Dock.objects.values("ships__«dock»")\nShip(«dock»=None).«dock»\ndock_count = "dock"\n',
    { "fleet/models.py": FLEET.replace("dock =", "«dock» =") },
  );
  renames("the far end of a relation", "Dock().«$0ships».all()\nDock.objects.filter(«ships»__masts=1)\n", {
    "fleet/models.py": FLEET.replace("ships", "«ships»"),
  });
  renames("a setting", "settings.«$0FEE»\n", { "site_settings.py": FILES["site_settings.py"].replace("FEE", "«FEE»") });

  it("goes from a relation's string to its model", async () => {
    const { editor, cursor, expected, mark } = await open("", {
      "fleet/models.py": FLEET.replace("port.Dock", "port.$0Dock"),
      "port/models.py": PORT.replace("Dock", "«Dock»"),
    });
    assert.deepEqual(mark(await editor.ask("definition", cursor)), expected);
  });

  it("completes far ends, lookups and the names in strings", async () => {
    const { editor } = await open("");
    for (const [line, label] of [
      ["Dock().$0", "ships"],
      ["Ship.objects.filter(dock__$0)", "dock__depth"],
      ["Ship.objects.filter(masts=1, dock__depth__g$0=1)", "dock__depth__gte"],
      ['Ship.objects.order_by("-$0")', '"-masts"'],
      ["settings.$0", "FEE"],
    ]) {
      const labels = (await editor.completions(editor.type("main.py", IMPORTS + line))).map((item) => item.label);
      assert.ok(labels.includes(label), `${label} is not among ${labels.slice(0, 20)}`);
    }
  });

  it("mends the one wrong name in a lookup", async () => {
    const { editor } = await open("Ship.objects.filter(dock__detph__gt=1)\n");
    const [problem] = await editor.problems("main.py");
    assert.match(problem.message, /`Dock` has no field `detph`\nDid you mean `dock__depth__gt`/);
  });

  it("follows edits to what other files supply", async () => {
    const { editor } = await open("def f(dock: Dock):\n    dock.ships, dock.size, settings.FEE\n");
    const missingAfter = async (file, text) => {
      editor.type(file, text);
      return (await editor.problems("main.py")).map(({ message }) => /attribute `(\w+)`/.exec(message)?.[1]);
    };
    assert.deepEqual(await missingAfter("fleet/models.py", FLEET.replace("ships", "boats")), ["ships", "size"]);
    assert.deepEqual(await missingAfter("fleet/models.py", `${FLEET}def g(rows):\n    pass\n`), ["size"]);
    assert.deepEqual(await missingAfter("fleet/models.py", `${FLEET}def g(rows):\n    rows.annotate(size=1)\n`), []);
    assert.deepEqual(await missingAfter("site_settings.py", FILES["site_settings.py"].replace("FEE", "TOLL")), ["FEE"]);
  });
});
