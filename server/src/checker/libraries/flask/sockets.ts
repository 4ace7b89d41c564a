/** Flask-SocketIO puts the client's session and namespace on the request of each event. */
import { synthesizedMember } from "../../declarations/class-members";
import type { Library } from "../library";

const EVENT_ATTRIBUTES = ["sid", "namespace"];

export const FLASK_SOCKETS: Library = {
  suppliedMember(checker, cls, name, from) {
    if (cls.fullName !== "flask.wrappers.Request" || !EVENT_ATTRIBUTES.includes(name)) return undefined;
    const isInstalled = checker.host.resolveImport(checker.fileOf(from), 0, ["flask_socketio"]) !== undefined;
    return isInstalled ? synthesizedMember(cls, name, checker.standard.str, { storage: "instance" }) : undefined;
  },
};
