/** Flask-Login's `current_user` is what the project's `user_loader` returns. */
import type { FunctionBinding, Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import type { Type } from "../../../types/type";
import { armsOf, shownArms, withoutNone } from "../../../types/union";
import { meaningOf, meaningOfSymbol } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { oneOf } from "../../members/alternatives";
import { storedType, storesNamed } from "../../members/stores";
import { defineIndexKind, indexEntries } from "../../project-index/entries";
import { lastNameOf } from "../../project-index/kinds";
import type { Library } from "../library";
import { providedType } from "../providers";

const REGISTRARS = ["user_loader", "request_loader"];
const LOADER = "loader";

/** The functions that a registrar decorates, and the expressions that it is called with. */
const LOADERS = defineIndexKind<ast.FunctionDef | ast.Expression>({
  name: "user loaders",
  skim: (text) => (REGISTRARS.some((name) => text.includes(name)) ? [LOADER] : []),
  read(node, add) {
    const registers = (callee: ast.Expression): boolean => REGISTRARS.includes(lastNameOf(callee) ?? "");
    if (node.kind === "FunctionDef" && node.decorators.some(registers)) add(LOADER, node);
    if (node.kind === "Call" && node.args[0] && registers(node.callee)) add(LOADER, node.args[0].value);
  },
});

function loaderAt(checker: Checker, scope: Scope, node: ast.FunctionDef | ast.Expression): FunctionBinding | undefined {
  if (node.kind === "FunctionDef")
    return scope.symbols
      .get(node.name.text)
      ?.bindings.find((each): each is FunctionBinding => each.kind === "function" && each.node === node);
  const meaning = meaningOf(checker, scope, node);
  return meaning.kind === "function" ? meaning.binding : undefined;
}

/** The standard anonymous user is left out, as `login_required` turns it away. A project's own may have more to offer. */
function currentUser(checker: Checker, from: Scope): Type {
  const loaded = indexEntries(checker, LOADERS, LOADER, from).flatMap(({ node, scope }) => {
    const loader = loaderAt(checker, scope, node);
    return shownArms(withoutNone(loader ? providedType(checker, loader) : UNKNOWN));
  });
  const anonymous = storesNamed(checker, "anonymous_user", from)
    .flatMap((store) => armsOf(storedType(checker, store)))
    .map((type) => (type.kind === "class" ? type.instance : UNKNOWN));
  const users = [...loaded, ...anonymous];
  return loaded.length > 0 && users.every(({ kind }) => kind === "instance") ? oneOf(checker, users) : UNKNOWN;
}

export const FLASK_LOGIN: Library = {
  moduleValue(checker, symbol) {
    const meaning = symbol.name === "current_user" ? meaningOfSymbol(checker, symbol) : undefined;
    return meaning?.kind === "variable" && checker.fileOf(meaning.symbol.scope).moduleName === "flask_login.utils"
      ? currentUser(checker, symbol.scope)
      : undefined;
  },
};
