// A lint rule: the checker reaches other files, and the bodies of functions, only through engine/reads.ts.

/** For each property that must not be read directly, the interface that declares it and what to call in its place. */
const GUARDED = new Map([
  ["body", ["FunctionDef", "statementsOf"]],
  ["source", ["SourceFile", "textOf"]],
  ["parsed", ["SourceFile", "the node of its scope"]],
  ["imports", ["ModuleScope", "importsIn"]],
  ["load", ["ModuleLocation", "loadModule"]],
]);

export default {
  meta: { type: "problem", schema: [] },
  create(context) {
    const { getTypeAtLocation } = context.sourceCode.parserServices;
    const check = (node, name, owner) => {
      const [declarer, instead] = GUARDED.get(name) ?? [];
      const type = declarer && getTypeAtLocation(owner).getNonNullableType();
      const arms = type ? (type.isUnion() ? type.types : [type]) : [];
      const declarations = arms.flatMap((arm) => arm.getProperty(name)?.declarations ?? []);
      if (declarations.some(({ parent }) => parent.name?.text === declarer))
        context.report({ node, message: `An edit would not find this read. Use ${instead}.` });
    };
    return {
      MemberExpression: (node) => check(node, node.property.name, node.object),
      "ObjectPattern > Property": (node) => check(node, node.key.name, node.parent),
    };
  },
};
