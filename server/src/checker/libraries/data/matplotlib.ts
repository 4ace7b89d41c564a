/** What matplotlib's stubs leave out. */
import { type Overlay, sameAs } from "../overlays/overlay";

/** A decorator gives the getters and setters of these properties short names. */
function shortNames(names: string): string {
  const methods = names.split(" ").map((name) => `get_${name} set_${name}`);
  const [first = "", ...rest] = methods.join(" ").split(" ");
  return `
    @added
    def ${first}(self, *args: Any, **kwargs: Any) -> Any: ...
    ${sameAs(first, rest.join(" "))}`;
}

/** The projection chooses the class. One that is not matplotlib's own comes with a class of its own. */
function makesAxes(name: string, receiver: string): string {
  const overloads = [
    ['projection: Literal["3d"]', "Axes3D"],
    ['projection: Literal["polar"]', "PolarAxes"],
    ['projection: Literal["rectilinear"] | None = ...', "Axes"],
    ["projection: Any", "Axes | Any"],
  ];
  return overloads
    .map(
      ([keyword, result]) => `
    @overload
    def ${name}(${receiver}*args: Any, ${keyword}, **kwargs: Any) -> ${result}: ...`,
    )
    .join("");
}

export const MATPLOTLIB_OVERLAY: Overlay = {
  package: "matplotlib",
  stub: `
from collections.abc import Callable, Sequence
from typing import Any, Literal, overload
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.projections.polar import PolarAxes
from mpl_toolkits.mplot3d import Axes3D

@overlay("matplotlib.text.Text")
class _Text:${shortNames("c family font font_properties ha ma name size stretch style va variant weight")}

@overlay("matplotlib.lines.Line2D")
class _Line:${shortNames("aa c ds ls lw mec mew mfc mfcalt ms")}

@overlay("matplotlib.patches.Patch")
class _Patch:${shortNames("aa ec fc ls lw")}

@overlay("matplotlib.collections.Collection")
class _Collection:${shortNames("aa antialiaseds dashes ec edgecolors facecolors fc linestyles linewidths ls lw")}

@overlay("matplotlib.axes._base._AxesBase")
class _Axes:${shortNames("fc")}
    figure: Figure

# Only an artist that has not been drawn anywhere has no figure.
@overlay("matplotlib.artist.Artist")
class _Artist:
    @overload
    def get_figure(self) -> Figure: ...
    @overload
    def get_figure(self, root: bool) -> Figure | SubFigure: ...

@overlay("matplotlib.figure.Figure")
class _Figure:
    @added
    def set_tight_layout(self, *args: Any, **kwargs: Any) -> None: ...
    set_constrained_layout = set_constrained_layout_pads = set_tight_layout

@overlay("matplotlib.figure.FigureBase")
class _Figures:${makesAxes("add_subplot", "self, ")}

@overlay("matplotlib.pyplot")
class _Pyplot:${makesAxes("subplot", "")}
    axes = subplot

@overlay("matplotlib.colors.ListedColormap")
class _Colors:
    colors: Sequence[Any]

@overlay("matplotlib")
class _Package:
    cycler: Callable[..., Any]

# It replaces itself with a method of the same name.
@overlay("matplotlib.axes._base._axis_method_wrapper")
class _AxisMethod:
    @added
    def __call__(self, *args: Any, **kwargs: Any) -> Any: ...

# Its \`bodies\` is a list, unlike the other values.
@overlay("matplotlib.axes._axes.Axes", "matplotlib.pyplot")
class _Plots:
    def violinplot() -> dict[str, Any]: ...

@overlay("matplotlib.colorbar.Colorbar")
class _Colorbar:
    vmin: float
    vmax: float
`,
};
