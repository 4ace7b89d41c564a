import assert from "node:assert/strict";
import { needEnvironment } from "../checker/environments";
import { projects, python } from "./project";

const PORT = python(`
  from flask_sqlalchemy import SQLAlchemy
  db = SQLAlchemy()
  class Dock(db.Model):
      id = db.Column(db.Integer, primary_key=True)
      depth = db.Column(db.Integer)
  `);
const FLEET = python(`
  from port import db
  class Ship(db.Model):
      dock_id = db.Column(db.ForeignKey("dock.id"), primary_key=True)
      dock = db.relationship("Dock", backref="ships")
  `);
const HOOKS = python(`
  from flask import g
  from flask_login import LoginManager
  from port import Dock
  @LoginManager().user_loader
  def load(key):
      g.berth = Dock()
      return Dock.query.get(key)
  `);
const IMPORTS = "from flask import g\nfrom flask_login import current_user\nfrom port import Dock, db\n";

describe("Flask and SQLAlchemy in the editor", () => {
  const interpreter = needEnvironment("web");
  const start = projects();
  const open = (main, files = {}) =>
    start(
      { "port.py": PORT, "fleet.py": FLEET, "hooks.py": HOOKS, ...files, "main.py": IMPORTS + main },
      { settings: { python: interpreter } },
    );

  const renames = (title, main, files) =>
    it(`renames ${title}`, async () => {
      const { editor, cursor, expected } = await open(main, files);
      const renamed = Object.entries(expected).map(([file, text]) => [file, text.replace(/«.*?»/g, "fresh")]);
      const edit = await editor.ask("rename", cursor, { newName: "fresh" });
      assert.deepEqual(editor.afterWorkspaceEdit(edit), Object.fromEntries(renamed));
    });

  renames("a column", "Dock.query.filter_by(«$0depth»=1).filter(Dock.«depth» > 1)\nDock(«depth»=2).«depth»\n", {
    "port.py": PORT.replace("depth", "«depth»"),
  });
  renames("a backref", "Dock(«ships»=[]).«$0ships»\nDock.«ships».any()\n", {
    "fleet.py": FLEET.replace("ships", "«ships»"),
  });

  const defines = (title, main, files) =>
    it(`goes to ${title}`, async () => {
      const { editor, cursor, expected, mark } = await open(main, files);
      assert.deepEqual(mark(await editor.ask("definition", cursor)), expected);
    });

  defines("a relationship's model from its string", "", {
    "fleet.py": FLEET.replace('"Dock"', '"$0Dock"'),
    "port.py": PORT.replace("class Dock", "class «Dock»"),
  });
  defines("the store on `g`", "g.$0berth\n", { "hooks.py": HOOKS.replace("berth", "«berth»") });

  it("completes backrefs, keywords, and what `db`, `g` and `current_user` have", async () => {
    const { editor } = await open("");
    for (const [line, label] of [
      ["Dock().$0", "ships"],
      ["Dock.query.filter_by($0)", "depth"],
      ["db.$0", "ForeignKey"],
      ["g.$0", "berth"],
      ["def f():\n    current_user.$0", "depth"],
    ]) {
      const labels = (await editor.completions(editor.type("main.py", IMPORTS + line))).map((item) => item.label);
      assert.ok(labels.includes(label), `${label} is not among ${labels.slice(0, 20)}`);
    }
  });

  it("follows edits to what other files supply", async () => {
    const { editor } = await open("def f(dock: Dock):\n    dock.ships, current_user.depth, g.berth.depth\n");
    const missingAfter = async (file, text) => {
      editor.type(file, text);
      return (await editor.problems("main.py")).map(({ message }) => /attribute `(\w+)`/.exec(message)?.[1]);
    };
    assert.deepEqual(await missingAfter("fleet.py", FLEET.replace("ships", "boats")), ["ships"]);
    assert.deepEqual(await missingAfter("fleet.py", FLEET), []);
    assert.deepEqual(await missingAfter("hooks.py", HOOKS.replace("Dock.query.get(key)", "[key]")), ["depth"]);
    assert.deepEqual(await missingAfter("hooks.py", HOOKS), []);
    assert.deepEqual(await missingAfter("hooks.py", HOOKS.replace("= Dock()", "= 1")), ["depth"]);
  });
});
