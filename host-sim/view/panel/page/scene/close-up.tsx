import { Fragment, type JSX } from "preact";
import { useMemo } from "preact/hooks";
import { hasDetectors, hasRoadSignals, lightSides, lineNames, type Site } from "../../../../site/site.js";
import { type Desk, sentence } from "../desk.js";
import { lookOf } from "../kinds.js";
import { fastWarble } from "../sound.js";
import { Fence, Ground } from "./ground.js";
import { cornerOf, hangGates, type Plan, planOf, project, standing } from "./plan.js";
import { Gate, GateLabel, Vehicles } from "./rail-equipment.js";
import {
  Barrier,
  Detectors,
  Floodlight,
  Hut,
  PedestrianLight,
  RoadSignal,
  Sign,
  Sounder,
  StopLight,
  Vehicle,
} from "./road-equipment.js";

/** Something to draw, and how far north it stands. Nearer things are drawn later. */
type Standing = readonly [north: number, key: string, drawn: JSX.Element];

/** A signal that is not named for a corner stands at the corner of the node that it is wired to. */
function signalCorner(site: Site, id: string): { east: number; north: number } {
  const node = site.wires.find(({ equipment }) => equipment === `road.${id}`)?.node ?? "";
  return cornerOf(site, id, (/-(left|right)$/.test(id) ? id : node).endsWith("-left"));
}

function roadEquipment(desk: Desk, { railway, road, footway }: Plan): Standing[] {
  const { site } = desk.session;
  const { barriers, roadSignals, pedestrianLights } = site.equipment;
  const kerb = road + footway + 0.6;
  const things: Standing[] = [];
  const add = (key: string, east: number, north: number, draw: (at: string) => JSX.Element): void => {
    things.push([north, key, draw(standing(east, north))]);
  };
  // The oblique view would otherwise put a signal in front of its barrier at two of the corners.
  const beside = (east: number, north: number, place: number): number =>
    east * (kerb + 2.1 + place * 2.3) - north * 0.5;
  const taken = new Map<string, number>();
  for (const id of barriers) {
    const { east, north } = cornerOf(site, id);
    add(`barrier ${id}`, east * kerb, north * railway, (at) => (
      <Barrier {...{ desk, id, at }} reach={-east * (kerb - 0.05)} />
    ));
  }
  for (const id of roadSignals) {
    const { east, north } = signalCorner(site, id);
    const place = taken.get(`${east}${north}`) ?? 0;
    taken.set(`${east}${north}`, place + 1);
    add(`road ${id}`, beside(east, north, place), north * (railway + 1.2), (at) => (
      <RoadSignal {...{ desk, id, at }} />
    ));
  }
  for (const id of site.sides) {
    const { north } = cornerOf(site, id);
    add(`sounder ${id}`, beside(north, north, 0), north * (railway + 1.2), (at) => <Sounder {...{ desk, id, at }} />);
    if (!pedestrianLights) continue;
    const place = (taken.get(`${-north}${north}`) ?? 0) - 0.2;
    add(`pedestrian ${id}`, beside(-north, north, place), north * (railway + 1.2), (at) => (
      <PedestrianLight {...{ desk, id, at }} />
    ));
  }
  add("floodlight", -kerb - 7.5, railway + 1.2, (at) => <Floodlight desk={desk} at={at} />);
  if (!hasDetectors(site)) return things;
  add("detectors", -kerb - 9.5, -railway, (at) => <Detectors desk={desk} at={at} />);
  if (desk.session.value("obstacle") === "on") add("vehicle", -road / 2, 0, (at) => <Vehicle at={at} />);
  return things;
}

/** What a road user would meet, in words, so that nothing rests on seeing a colour. */
function roadState({ session }: Desk): string[] {
  const { roadSignals, barriers, gates } = session.site.equipment;
  const all = (values: unknown[], value: unknown): boolean => values.every((other) => other === value);
  const lights = lightSides(session.site).map((side) => {
    const lit = ["green", "red"].find((lamp) => session.value(`light.${side}.${lamp}`) === "on");
    return `${sentence(side)} light ${lit ?? "dark"}`;
  });
  if (lights.length > 0)
    return [
      ...lights,
      `Sounders ${session.value(`sounder.${session.site.sides[0]}`)}${fastWarble(session) ? ", faster" : ""}`,
    ];
  if (!hasRoadSignals(session.site)) {
    const positions = gates.map((id) => session.value(`gate.${id}.position`));
    if (gates.length === 0) return ["Open crossing, with signs only"];
    return [
      `Gates ${all(positions, "for-road") ? "set for the road" : all(positions, "for-train") ? "set for a train" : "part-way"}`,
    ];
  }
  const amber = roadSignals.some((id) => session.value(`road.${id}.amber`) === "on");
  const reds = roadSignals.some((id) => session.flashing(`road.${id}.red-a`) || session.flashing(`road.${id}.red-b`));
  const angles = barriers.map((id) => Number(session.value(`barrier.${id}.angle`)));
  const position = Math.min(...angles) >= 80 ? "raised" : Math.max(...angles) <= 2 ? "lowered" : "part-way";
  const sounding = session.site.sides
    .map((side) => session.value(`sounder.${side}`))
    .find((volume) => volume !== "off");
  return [
    amber ? "Amber" : reds ? "Reds flashing" : "Lights dark",
    ...(angles.length > 0 ? [`Barriers ${position}`] : []),
    ...(hasDetectors(session.site) && session.value("obstacle") === "on" ? ["Obstructed"] : []),
    `Sounders ${sounding ?? "off"}${fastWarble(session) ? ", faster" : ""}`,
  ];
}

export function CloseUp({ desk }: { desk: Desk }): JSX.Element {
  const { site } = desk.session;
  const { plan, ground, fences, hangings } = useMemo(() => {
    const plan = planOf(site);
    const gap = plan.road + plan.footway + (hasRoadSignals(site) ? 1.2 : 0.4);
    const fence = (north: number): Standing => [
      north + 0.1,
      `fence ${north}`,
      <Fence key={north} north={north} gap={gap} />,
    ];
    return {
      plan,
      ground: <Ground site={site} plan={plan} />,
      fences: [plan.railway, -plan.railway].map(fence),
      hangings: hangGates(site, plan),
    };
  }, [site]);
  const { railway, road, tracks } = plan;
  const things: Standing[] = [...fences, ...(hasRoadSignals(site) ? roadEquipment(desk, plan) : [])];
  const width = hasRoadSignals(site) ? 1000 : 860;
  const hut = `translate(${width / 2 - 72} ${project(0, railway + 3.8)[1]})`;
  things.push([railway + 3.8, "hut", <Hut key="hut" desk={desk} at={hut} />]);
  for (const hanging of hangings)
    things.push([hanging.north, `gate ${hanging.id}`, <Gate key={hanging.id} desk={desk} hanging={hanging} />]);
  for (const side of lookOf(site).signs ? [1, -1] : []) {
    things.push([
      side * (railway + 1),
      `sign ${side}`,
      <Sign key={side} at={standing(side * (road + 1.2), side * (railway + 1))} />,
    ]);
  }
  for (const id of lightSides(site)) {
    const { north } = cornerOf(site, id);
    const at = standing(north * (road + 1.4), north * (railway + 1));
    things.push([north * (railway + 1), `light ${id}`, <StopLight key={id} {...{ desk, id, at }} />]);
  }
  lineNames(site).forEach((line, index) => {
    const north = tracks[index] ?? tracks[0];
    things.push([north, `train ${line}`, <Vehicles key={line} desk={desk} line={line} north={north} />]);
  });
  const top = hasRoadSignals(site) ? project(0, railway, 6.7)[1] : tracks.length > 1 ? -180 : -160;
  const bottom = hasRoadSignals(site) ? project(0, -railway - 3.6)[1] : 116;
  return (
    <div class="close-up">
      <svg
        viewBox={`${-width / 2} ${top} ${width} ${bottom - top}`}
        aria-label={`The crossing, seen from the ${site.sides[1]}`}
      >
        {ground}
        {things
          .sort((a, b) => b[0] - a[0])
          .map(([, key, drawn]) => (
            <Fragment key={key}>{drawn}</Fragment>
          ))}
        {hangings.map((hanging) => (
          <GateLabel key={hanging.id} desk={desk} hanging={hanging} />
        ))}
      </svg>
      <div class="caption">
        <ul class="state" aria-label="The road">
          {roadState(desk).map((words, index) => (
            <li key={index}>{words}</li>
          ))}
        </ul>
        <span>From the {site.sides[1]}. Click equipment to fail it.</span>
      </div>
    </div>
  );
}
