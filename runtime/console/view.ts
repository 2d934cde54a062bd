import { endsOf, GROUPS, pointName } from "../site/point-names.js";
import { POINT_KINDS } from "../vital/points.js";
import { type Context, PAUSE, type Reply } from "./request.js";

/** Something to tell a maintainer: which equipment, what is the matter, and what to do next. */
export interface Finding {
  readonly subject: string;
  readonly text: string;
  readonly action: string;
  /** For a failure that has passed. */
  readonly agoMs?: number;
}

export function finding(subject: string, text: string, action: string): Finding {
  return { subject, text, action };
}

/** The site's equipment by name, gathered for one command so that it takes no memory between them. */
export interface View {
  /** The IDs of the barriers, road signals, gates and lines, by unit. */
  readonly ids: Record<string, string[]>;
  readonly ends: readonly string[];
  /** The places of the track sections. */
  readonly sections: Record<string, number>;
  readonly occupied: string[];
  readonly routes: string[];
  /** The places of buttons that are held, and of inputs that chatter. */
  readonly held: number[];
  readonly chattering: number[];
}

/** Scenarios and traces call a single line's outer sections its approaches. */
export function sectionName(point: string, { ends }: View): string {
  return ends.includes(point.slice("track.".length)) ? `${point}.approach` : point;
}

export function* survey({ core, recorder }: Context): Reply<View> {
  const ids: View["ids"] = { barrier: [], road: [], gate: [], route: [], light: [], detector: [] };
  const ends = endsOf(core?.site.data ?? {});
  const view: View = { ids, ends, sections: {}, occupied: [], routes: [], held: [], chattering: [] };
  for (let place = 0; core && recorder && place < core.site.data.wiring.kinds.length; place++) {
    const { data } = core.site;
    const code = data.wiring.kinds[place];
    const group = GROUPS[code];
    const id = data.ids[data.wiring.ids[place]];
    if (ids[group]) ids[group][data.wiring.units[place]] = id;
    if (group === "track") view.sections[pointName(data, place)] = place;
    if (recorder.isChattering(place)) view.chattering.push(place);
    if (recorder.inputs.isActive(place)) {
      if (group === "track") view.occupied.push(sectionName(pointName(data, place), view));
      else if (group === "route") view.routes.push(id);
      else if (POINT_KINDS[code].button) view.held.push(place);
    }
    if (place % 12 === 11) yield PAUSE;
  }
  yield PAUSE;
  return view;
}
