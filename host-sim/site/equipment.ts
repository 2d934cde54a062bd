import { crossCheckFields } from "./cross-checks.js";
import { withEchoes } from "./echoes.js";
import { type Equipment, under } from "./kinds/kind.js";
import type { SiteFile } from "./schema.js";
import { backContacts, checkerEquipment } from "./second-channel.js";
import {
  alarmNames,
  controlPoints,
  detectorNames,
  driverLamps,
  hasGravityBarriers,
  hasRoadSignals,
  indicatorNames,
  keyedPoints,
  kindOf,
  lightSides,
  lineNames,
  sounderSides,
} from "./site.js";

const BARRIER = "down-contact seated off-down-contact angle-contact up-contact intact lower raise lamps";
const ROAD_SIGNAL = "amber-proving red-a-proving red-b-proving amber red-a red-b";
const GATE = "for-train-contact for-road-contact locked-contact unlocked-contact";

function each(group: string, ids: readonly string[], fields: string): Equipment[] {
  return ids.map((id, unit) => ({ name: `${group}.${id}`, unit, points: under(`${group}.${id}`, fields.split(" ")) }));
}

function controlEquipment(site: SiteFile): Equipment[] {
  const switches = [...site.equipment.switches.filter((name) => name !== "local"), ...(kindOf(site).switches ?? [])];
  const keyed = keyedPoints(site).length > 0;
  return Object.entries(controlPoints(site)).map(([id, buttons], unit) => ({
    name: keyed ? `point.${id}` : id,
    unit,
    points: [
      ...under(`button.${id}`, buttons),
      ...backContacts(site, id, buttons, unit === 0),
      ...(keyed ? [`key.${id}.on`] : []),
      ...(id === "local" ? ["switch.local"] : under(`indicator.${id}`, indicatorNames(site))),
      ...(unit === 0 ? [...under("switch", switches), ...under("alarm", alarmNames(site))] : []),
    ],
  }));
}

/** All of a site's equipment, which its `nodes` must share out. */
export function equipmentOf(site: SiteFile): Equipment[] {
  const { barriers, roadSignals, pedestrianLights, gates } = site.equipment;
  const { railway, gateOutputs = [] } = kindOf(site);
  // A driver's red has no wire of its own: the indicator shows it whenever the white is not fed.
  const lamps = driverLamps(site)
    .filter((lamp) => lamp !== "red")
    .join(" ");
  const barrier = hasGravityBarriers(site) ? BARRIER.replace("lower", "hold") : BARRIER;
  const sounder = site.order.anotherTrain?.fasterWarble ? "on quiet fast" : "on quiet";
  const first = [
    ...controlEquipment(site),
    { name: "mains", unit: 0, points: ["mains.available"] },
    ...(hasRoadSignals(site) ? [{ name: "floodlight", unit: 0, points: ["floodlight.on"] }] : []),
    ...railway.equipment(site),
    ...each("barrier", barriers, [barrier, ...crossCheckFields(site, "barrier")].join(" ")),
    ...each("road", roadSignals, ROAD_SIGNAL),
    ...each("sounder", sounderSides(site), sounder),
    ...each("light", lightSides(site), "red-proving green-proving red green"),
    ...each("detector", detectorNames(site), "clear healthy scan"),
    ...each("pedestrian", pedestrianLights ? site.sides : [], "lamp"),
    ...each("driver", lamps ? lineNames(site) : [], lamps),
    ...each("gate", gates, [GATE, ...gateOutputs, ...crossCheckFields(site, "gate")].join(" ")),
  ];
  return withEchoes(site, [...first, ...checkerEquipment(site, first)]);
}
