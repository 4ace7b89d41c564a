/** SQLAlchemy declares a session's queries as its own class, but under Flask-SQLAlchemy they are the extension's. */
import { substitute } from "../../../types/substitute";
import { memberType, ownMember, ownMemberNames } from "../../declarations/class-members";
import { selfVariable, typeParametersOf } from "../../declarations/classes";
import { UNKNOWN } from "../../../types/create";
import type { Library } from "../library";
import { extensionQuery } from "./extension";

const QUERY = "sqlalchemy.orm.query.Query";

export const EXTENSION_QUERIES: Library = {
  suppliedMember(checker, cls, name, from) {
    const extension = cls.fullName === QUERY ? extensionQuery(checker, from) : undefined;
    const member = extension && ownMember(checker, extension, name);
    if (!extension || !member) return undefined;
    const synthesized = substitute(memberType(checker, member), (variable) => {
      if (variable === selfVariable(checker, extension)) return selfVariable(checker, cls);
      return variable.owner === extension.node ? (typeParametersOf(checker, cls)[0] ?? UNKNOWN) : undefined;
    });
    return { ...member, owner: cls, synthesized };
  },
  suppliedNames(checker, cls, from) {
    const extension = cls.fullName === QUERY ? extensionQuery(checker, from) : undefined;
    return extension ? ownMemberNames(checker, extension) : [];
  },
};
