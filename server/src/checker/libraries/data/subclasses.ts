/** Some values are declared as a base class, while the data or an option decides which subclass they are. */
import type { ClassInfo } from "../../../types/type";
import {
  type ClassMember,
  findMember,
  memberType,
  ownMemberNames,
  synthesizedMember,
} from "../../declarations/class-members";
import { shapeOf } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { eraseVariables } from "../../../types/substitute";
import { importedClass } from "../imported";
import type { Library } from "../library";

const INDEX = "pandas.core.indexes.base.Index";

const SUBCLASSES = new Map([
  [
    INDEX,
    ["Datetime", "Multi", "Period", "Timedelta", "Interval", "Categorical", "Range"].map(
      (kind) => `pandas.${kind}Index`,
    ),
  ],
  ["matplotlib.axes._axes.Axes", ["mpl_toolkits.mplot3d.Axes3D", "matplotlib.projections.polar.PolarAxes"]],
  [
    "pandas.core.dtypes.base.ExtensionDtype",
    ["Categorical", "DatetimeTZ", "Arrow", "Int64"].map((kind) => `pandas.${kind}Dtype`),
  ],
  [
    "matplotlib.artist.Artist",
    ["lines.Line2D", "patches.Rectangle", "text.Text", "collections.Collection"].map((name) => `matplotlib.${name}`),
  ],
  ["matplotlib.patches.Patch", ["matplotlib.patches.Rectangle", "matplotlib.patches.Wedge"]],
  ["matplotlib.colors.Colormap", ["matplotlib.colors.ListedColormap"]],
  ["matplotlib.container.Container", ["matplotlib.container.BarContainer"]],
  ["matplotlib.axis.Axis", ["matplotlib.axis.XAxis", "matplotlib.axis.YAxis"]],
  ["matplotlib.backend_bases.FigureCanvasBase", ["matplotlib.backends.backend_agg.FigureCanvasAgg"]],
  ["matplotlib.ticker.Formatter", ["matplotlib.ticker.ScalarFormatter"]],
]);

export function usualSubclasses(checker: Checker, cls: ClassInfo): ClassInfo[] {
  return SUBCLASSES.get(cls.fullName)?.flatMap((name) => importedClass(checker, cls.outerScope, name) ?? []) ?? [];
}

function subclassMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  const [member] = usualSubclasses(checker, cls).flatMap((subclass) => findMember(checker, subclass, name) ?? []);
  if (!member) return undefined;
  const { symbol, attribute, storage } = member;
  // The subclass's `Self` and type parameters mean nothing to the base.
  return synthesizedMember(cls, name, eraseVariables(memberType(checker, member)), { symbol, attribute, storage });
}

/** Only an index's are offered: most indexes are of some subclass, and most axes are not. */
function subclassMemberNames(checker: Checker, cls: ClassInfo): string[] {
  return (cls.fullName === INDEX ? usualSubclasses(checker, cls) : [])
    .flatMap((subclass) => shapeOf(checker, subclass).mro)
    .flatMap((ancestor) => ownMemberNames(checker, ancestor.cls));
}

/** A value that is known to be of one subclass has nothing of the others. */
export const USUAL_SUBCLASSES: Library = {
  suppliedMember: (checker, cls, name, _from, receiver) =>
    cls === receiver ? subclassMember(checker, cls, name) : undefined,
  suppliedNames: (checker, cls, _from, receiver) => (cls === receiver ? subclassMemberNames(checker, cls) : []),
};
