/** factory_boy: calling a factory gives an instance of its `Meta.model`, and never of the factory. */
import { classOf, UNKNOWN } from "../../types/create";
import type { ClassInfo, InstanceType, Type } from "../../types/type";
import { isSubclassOf } from "../declarations/classes";
import { decoratorName } from "../declarations/meanings";
import type { Checker } from "../engine/checker";
import { memberOf } from "../members/members";
import type { Library } from "./library";
import type { Overlay } from "./overlays/overlay";

function isFactory(checker: Checker, cls: ClassInfo): boolean {
  return cls.known === "" && isSubclassOf(checker, cls, "factory.base.BaseFactory");
}

function productOf(checker: Checker, factory: InstanceType): Type {
  const meta = memberOf(checker, classOf(factory, "bare"), "Meta")?.type;
  const model = meta?.kind === "class" ? memberOf(checker, meta, "model")?.type : undefined;
  return model?.kind === "class" ? model.instance : UNKNOWN;
}

export const FACTORY_BOY_OVERLAY: Overlay = {
  package: "factory",
  computed: { Product: productOf },
  stub: `
from typing import Generic, TypeVar

Product = TypeVar("Product")

@overlay("factory.base.BaseFactory")
class _Factory(Generic[Product]):
    def create(cls) -> Product: ...
    def create_batch(cls) -> list[Product]: ...
    build = create
    build_batch = create_batch
`,
};

export const FACTORY_BOY: Library = {
  // `@lazy_attribute` and its kin pass the object that is being built.
  replacesReceiver: (checker, { wrappers, binding }) =>
    wrappers.some((node) => decoratorName(checker, binding.scope, node).startsWith("factory.helpers.")),
  call: ({ checker }, _node, callee) =>
    callee.kind === "class" && callee.instance.kind === "instance" && isFactory(checker, callee.instance.cls)
      ? productOf(checker, callee.instance)
      : undefined,
};
