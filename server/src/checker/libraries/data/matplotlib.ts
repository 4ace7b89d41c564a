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

export const MATPLOTLIB_OVERLAY: Overlay = {
  package: "matplotlib",
  stub: `
from typing import Any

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

@overlay("matplotlib.figure.Figure")
class _Figure:
    @added
    def set_tight_layout(self, *args: Any, **kwargs: Any) -> None: ...
    set_constrained_layout = set_constrained_layout_pads = set_tight_layout

@overlay("matplotlib.colorbar.Colorbar")
class _Colorbar:
    vmin: float
    vmax: float
`,
};
