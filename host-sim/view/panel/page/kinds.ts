import { kindOf, type Layout, layoutOf, type Site } from "../../../site/site.js";
import { Boards, type Lineside, Signal, StrikeIn } from "./scene/lineside.js";

/** What stands beside each approach on the track diagram, and how far from the road the last of it is drawn. */
interface Approach {
  readonly Lineside: Lineside;
  readonly inner: number;
}

const APPROACHES: Readonly<Record<Layout, Approach>> = {
  signals: { Lineside: Signal, inner: 170 },
  "stop boards": { Lineside: Boards, inner: 110 },
  "strike-ins": { Lineside: StrikeIn, inner: 40 },
};

/** How a crossing looks in the page. A main line has its own trains, and footways. */
export function lookOf(site: Site): Approach & { readonly mainLine: boolean; readonly signs: boolean } {
  const { scenery } = kindOf(site);
  return { ...APPROACHES[layoutOf(site)], mainLine: scenery === "main line", signs: scenery === "signs" };
}

export const hintFor = (site: Site): string => kindOf(site).hint(site);
