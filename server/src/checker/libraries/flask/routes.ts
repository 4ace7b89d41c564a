/** A request has no route only when its URL matched none, and then no view is called. */
import { withoutNone } from "../../../types/union";
import { peek } from "../../expressions/infer";
import { lastNameOf } from "../../project-index/kinds";
import type { Library } from "../library";

const ROUTE_PARTS = ["endpoint", "url_rule", "view_args"];
const ROUTERS = ["route", "get", "post", "put", "patch", "delete"];

export const FLASK_ROUTES: Library = {
  attributeRead(body, { value, name }, type) {
    const request = type.kind === "union" && ROUTE_PARTS.includes(name.text) ? peek(body, value) : undefined;
    if (request?.kind !== "instance" || request.cls.fullName !== "flask.wrappers.Request") return undefined;
    const { node } = body.home;
    const isView =
      node.kind === "FunctionDef" &&
      (ROUTERS.includes(node.name.text) ||
        node.decorators.some((each) => each.kind === "Call" && ROUTERS.includes(lastNameOf(each.callee) ?? "")));
    return isView ? withoutNone(type) : undefined;
  },
};
