import type { JSX } from "preact";
import { strikesIn } from "../../../../site/site.js";
import type { Desk } from "../desk.js";
import { nodeTargets } from "../things.js";
import { Light, Part } from "./part.js";
import { METRE } from "./plan.js";

interface Placed {
  readonly desk: Desk;
  readonly id: string;
  readonly at: string;
}

const PIVOT = 25;
const Shadow = ({ width }: { width: number }): JSX.Element => (
  <ellipse cx="3" rx={width} ry="3.5" fill="#000" opacity="0.18" />
);

/** `reach` is the boom's length in metres: to the east if it is positive, and otherwise to the west. */
export function Barrier({ desk, id, at, reach }: Placed & { reach: number }): JSX.Element {
  const angle = Number(desk.session.value(`barrier.${id}.angle`));
  const lamps = desk.lit(`barrier.${id}.lamps`);
  const length = Math.abs(reach) * METRE;
  const way = Math.sign(reach);
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  // The skirt's rods hang straight down, so it folds against the boom as that rises.
  const rods = Array.from({ length: Math.floor(length / 8) - 1 }, (_, index) => (index + 2) * 8);
  const hanging = (along: number, drop: number): string => `${along * cos} ${drop - along * sin}`;
  const skirt = `${rods.map((along) => `M${hanging(along, 0)}v20`).join("")}M${hanging(16, 20)}L${hanging(rods.at(-1) ?? 0, 20)}`;
  return (
    <Part
      desk={desk}
      name={`Barrier ${id}`}
      state={`${angle}°, lamps ${lamps ? "on" : "off"}`}
      targets={[`barrier.${id}`]}
      transform={at}
      badge={[0, -48]}
    >
      <Shadow width={13} />
      <rect x="-9" y="-35" width="18" height="35" rx="2" fill="#d5d9dc" stroke="#454d55" />
      <g transform={`translate(0 ${-PIVOT}) scale(${way} 1)`}>
        {!strikesIn(desk.session.site) && <path d={skirt} stroke="#f6f7f8" stroke-width="1.1" fill="none" />}
        <g transform={`rotate(${-angle})`}>
          <rect x="-20" y="-12" width={length + 20} height="30" fill="transparent" />
          <rect x="-19" y="-5.5" width="13" height="11" rx="1.5" fill="#39434d" />
          <rect
            x="-7"
            y="-3.5"
            width={length + 7}
            height="7"
            rx="1.5"
            fill="#fff"
            stroke="#454d55"
            stroke-width="0.8"
          />
          <path d={`M${length} 0H10`} stroke="#d3261c" stroke-width="6.2" stroke-dasharray="15.6" />
          {[0.42, 0.86].map((share) => (
            <Light key={share} x={length * share} y={-6} r={3} hue="red" on={lamps} />
          ))}
        </g>
        <circle r="3" fill="#39434d" />
      </g>
      <text y="15" class="label">
        {angle}°
      </text>
    </Part>
  );
}

export function RoadSignal({ desk, id, at }: Placed): JSX.Element {
  const lit = (lamp: string): boolean => desk.lit(`road.${id}.${lamp}`);
  const reds = ["red-a", "red-b"].some((lamp) => desk.session.flashing(`road.${id}.${lamp}`));
  const border = { x: -25, y: -98, width: 50, height: 43, rx: 3, "stroke-width": 3.5 };
  return (
    <Part
      desk={desk}
      name={`Road signal ${id}`}
      state={lit("amber") ? "amber" : reds ? "reds flashing" : "dark"}
      targets={[`road.${id}`]}
      transform={at}
      badge={[0, -42]}
    >
      <Shadow width={8} />
      <path d="M0 0V-56" stroke="#565f67" stroke-width="4" />
      <rect {...border} fill="#14181c" stroke="#fff" />
      <rect {...border} fill="none" stroke="#d3261c" stroke-dasharray="6.450" />
      <Light x={-12} y={-85} r={6.5} hue="red" on={lit("red-a")} />
      <Light x={12} y={-85} r={6.5} hue="red" on={lit("red-b")} />
      <Light y={-67} r={6.5} hue="amber" on={lit("amber")} />
    </Part>
  );
}

export function StopLight({ desk, id, at }: Placed): JSX.Element {
  const [red, green] = ["red", "green"].map((lamp) => desk.session.value(`light.${id}.${lamp}`) === "on");
  return (
    <Part
      desk={desk}
      name={`Stop light ${id}`}
      state={green ? "green" : red ? "red" : "dark"}
      targets={[`light.${id}`]}
      transform={at}
      badge={[0, -22]}
    >
      <Shadow width={7} />
      <path d="M0 0V-36" stroke="#565f67" stroke-width="4" />
      <rect x="-13" y="-78" width="26" height="44" rx="3" fill="#14181c" stroke="#fff" stroke-width="2.5" />
      <Light y={-66} r={6.5} hue="red" on={red} />
      <Light y={-46} r={6.5} hue="green" on={green} />
    </Part>
  );
}

/** The obstacle detectors share a post. */
export function Detectors({ desk, at }: Omit<Placed, "id">): JSX.Element {
  const state = desk.session.value("obstacle") === "on" ? "a vehicle is on the crossing" : "no vehicle";
  return (
    <Part desk={desk} name="Obstacle detection" state={state} targets={["detector"]} transform={at} badge={[0, -44]}>
      <Shadow width={7} />
      <path d="M0 0V-16" stroke="#565f67" stroke-width="4" />
      <path d="M-9-14v-10a9 9 0 0 1 18 0v10Z" fill="#eef1f3" stroke="#39434d" />
    </Part>
  );
}

export function Vehicle({ at }: { at: string }): JSX.Element {
  return (
    <g transform={at}>
      <title>A stalled vehicle</title>
      <Shadow width={26} />
      <path d="M-19 0v-8h7v8ZM12 0v-8h7v8Z" fill="#14181c" />
      <path d="M-22-6v-16l6-16h32l6 16v16Z" fill="#2f6db5" stroke="#14181c" />
      <path d="M-17-23l4-11h26l4 11Z" fill="#cfe3f5" />
    </g>
  );
}

export function PedestrianLight({ desk, id, at }: Placed): JSX.Element {
  const on = desk.lit(`pedestrian.${id}`);
  return (
    <g transform={at}>
      <title>{`Pedestrian light ${id}`}</title>
      <Shadow width={6} />
      <path d="M0 0V-40" stroke="#565f67" stroke-width="3" />
      {on && <circle cy="-52" r="18" fill="#ff3326" opacity="0.25" />}
      <rect x="-9" y="-65" width="18" height="26" rx="3" fill="#14181c" stroke="#fff" />
      <path
        d="M0-61.500a2.2 2.2 0 1 0 .01 0M-4.3-56.500h8.600v7.500h-1.700v7h-2v-6h-1.200v6h-2v-7h-1.700Z"
        fill={on ? "#ff7a6e" : "#3a2426"}
      />
    </g>
  );
}

export function Sounder({ desk, id, at }: Placed): JSX.Element {
  const volume = desk.session.value(`sounder.${id}`);
  const waves = volume === "full" ? [7, 12, 17] : volume === "reduced" ? [7] : [];
  return (
    <g transform={`${at} translate(0 -107)`}>
      <title>{`Sounder ${id}: ${volume}`}</title>
      <path d="M-6-2.500h4l5-4v13l-5-4h-4ZM-4 2v6h2v-6Z" fill="#39434d" />
      <path
        d={waves.map((r) => `M${r} ${-r / 2.4}q${r / 3} ${r / 2.4} 0 ${r / 1.2}`).join("")}
        fill="none"
        stroke="#1c242b"
        stroke-width="1.5"
        stroke-linecap="round"
      />
    </g>
  );
}

export function Floodlight({ desk, at }: Omit<Placed, "id">): JSX.Element {
  const on = desk.lit("floodlight");
  return (
    <g transform={at}>
      <title>{`Floodlight: ${on ? "on" : "off"}`}</title>
      <Shadow width={6} />
      {on && <path d="M12-116 74-84 34-54Z" fill="#fffbd6" opacity="0.5" />}
      <path d="M0 0V-118h10" stroke="#6c757d" stroke-width="3" fill="none" />
      <rect
        x="6"
        y="-121"
        width="14"
        height="7"
        rx="2"
        fill={on ? "#fffbd6" : "#39434d"}
        stroke="#39434d"
        transform="rotate(-25 13 -118)"
      />
      {desk.session.site.equipment.cctv && <path d="M0-92h5v-4l15 4-2 7-13-4Z" fill="#eef1f3" stroke="#39434d" />}
    </g>
  );
}

/** The equipment room, which holds the control node and the supplies. */
export function Hut({ desk, at }: Omit<Placed, "id">): JSX.Element {
  const targets = ["mains", "power", "bus", ...nodeTargets("control")];
  return (
    <Part
      desk={desk}
      name="Equipment room"
      state={`relay ${desk.session.value("node.control.relay")}`}
      targets={targets}
      transform={at}
      badge={[20, -22]}
    >
      <path d="M-30 2h68l18-14H30Z" fill="#000" opacity="0.12" />
      <path d="M32 0l13-15v-38L32-38Z" fill="#7d8f84" />
      <rect x="-32" y="-38" width="64" height="38" fill="#9cada2" />
      <path d="M-35-37h69l14-18h-68Z" fill="#566169" />
      <rect x="-22" y="-30" width="16" height="30" fill="#5f7468" />
      <path d="M6-27h16m-16 4h16m-16 4h16" stroke="#5f7468" stroke-width="1.5" />
      <text y="15" class="label">
        Power and bus
      </text>
    </Part>
  );
}

/** The plate that tells a road user what to do where there is neither barrier nor gate. */
export function Sign({ at }: { at: string }): JSX.Element {
  return (
    <g transform={at}>
      <Shadow width={6} />
      <path d="M0 0V-80" stroke="#565f67" stroke-width="3" />
      <path d="M-17-98 17-80M-17-80 17-98" stroke="#d3261c" stroke-width="7" />
      <path d="M-15.5-97.2 15.5-80.800M-15.5-80.8 15.5-97.2" stroke="#fff" stroke-width="3.5" />
      <path d="M-19-72h38L0-40Z" fill="#fff" stroke="#d3261c" stroke-width="4" stroke-linejoin="round" />
    </g>
  );
}
