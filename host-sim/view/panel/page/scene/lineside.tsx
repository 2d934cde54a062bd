import type { JSX } from "preact";
import { approachPlan } from "../../../../site/kinds/approaches.js";
import { MPH } from "../../../../site/kinds/script.js";
import { driverLamps, trackCount } from "../../../../site/site.js";
import type { Desk } from "../desk.js";
import { Light, Part } from "./part.js";
import type { Ruler } from "./track-layout.js";

export interface LineProps {
  readonly desk: Desk;
  readonly line: string;
  readonly x: Ruler;
  readonly y: number;
  /** 1 for trains that run from left to right, whose signals stand above the line. Otherwise -1, and below it. */
  readonly way: number;
}

export type Lineside = (props: LineProps) => JSX.Element;

export function Signal({ desk, line, x, y, way }: LineProps): JSX.Element {
  const { session } = desk;
  const proceed = session.value(`signal.${line}`) === "proceed";
  const aspect = proceed ? "Proceed" : "Danger";
  const { signal } = session.world.trains(line).layout;
  return (
    <Part
      desk={desk}
      name={`Signal ${line}`}
      state={aspect}
      targets={[`signal.${line}`]}
      transform={`translate(${x(signal)} ${y})`}
      badge={[way * 26, way * -4]}
    >
      <g transform={`scale(${way})`}>
        <path d="M0-8V-22H9" class="post" />
        <rect x="8" y="-30" width="33" height="16" rx="8" fill="#0c1013" stroke="#aeb8c1" />
        <Light x={17} y={-22} r={5.5} hue="red" on={!proceed} />
        <Light x={32} y={-22} r={5.5} hue="green" on={proceed} />
      </g>
      <text x={way * 49} y={4 - way * 22} class="aspect" text-anchor={way > 0 ? "start" : "end"}>
        {aspect}
      </text>
      <text x={way * -9} y={4 - way * 22} text-anchor={way > 0 ? "end" : "start"}>
        {session.value(`route.${line}`) === "set" ? "route set" : "no route"}
      </text>
    </Part>
  );
}

/** The stop boards on the way in from one end, with the driver's lamps if there are any. */
export function Boards({ desk, line, x, y, way }: LineProps): JSX.Element {
  const { session } = desk;
  const { roadFrom } = session.world.trains(line).layout;
  const boards = session.site.world.boards[line] ?? [];
  return (
    <g>
      {boards.map((metres, index) => {
        const lamp = driverLamps(session.site).at(index);
        const state = lamp && session.value(`driver.${line}.${lamp}`);
        const lit = state === "flashing" && (desk.steady || session.now % 1000 < 600);
        return (
          <g key={metres} transform={`translate(${x(roadFrom - metres)} ${y})`}>
            <path d={`M0 ${-way * 8}V${-way * 16}`} class="post" />
            <rect x="-8" y={-way * 24 - 9} width="16" height="18" rx="1.5" fill="#fff" />
            <circle cy={-way * 24 - 2} r="5" fill="#d3261c" />
            <path d={`M-5 ${6 - way * 24}h10`} stroke="#11161b" stroke-width="1.5" />
            <text y={4 + way * 21} text-anchor="middle">
              Stop, {metres} m
            </text>
            {lamp && <Light x={way * 19} y={-way * 24} r={5.5} hue={lamp === "white" ? lamp : "amber"} on={lit} />}
            {lamp && (
              <text
                x={way * 30}
                y={4 - way * 24}
                text-anchor={way > 0 ? "start" : "end"}
                data-point={`driver.${line}.${lamp}`}
              >
                {lamp} <tspan class="aspect">{state}</tspan>
              </text>
            )}
          </g>
        );
      })}
    </g>
  );
}

/** It points the way that the wheels must run to work it. */
function Treadle({ desk, name, x, way }: { desk: Desk; name: string; x: number; way: number }): JSX.Element {
  const state = String(desk.session.value(`treadle.${name}`));
  return (
    <Part
      desk={desk}
      name={`Treadle ${name.replace(".", " ")}`}
      state={state}
      targets={[`treadle.${name}`]}
      transform={`translate(${x} 0)`}
      badge={[0, 0]}
    >
      <path
        d={`M0 ${-way * 7}v${-way * 12}l${way * 12} ${way * 6}Z`}
        fill={state === "worked" ? "#ffb020" : "#39434d"}
        stroke="#aeb8c1"
      />
    </Part>
  );
}

/** Where a train strikes in, with its speed board and the driver's indicator if there are any. */
export function StrikeIn({ desk, line, x, y, way }: LineProps): JSX.Element {
  const { session } = desk;
  const { strikeIn = 0, held = 0, roadFrom, roadTo } = session.world.trains(line).layout;
  const { board, stop, treadle } = approachPlan(session.site, line);
  const { strikeOut } = session.site.world;
  const lamps = driverLamps(session.site) as ("white" | "red")[];
  const showing = lamps.find((lamp) => session.value(`driver.${line}.${lamp}`) === "flashing");
  const flash = desk.steady || session.now % 1000 < 600;
  const [ahead, behind] = way > 0 ? (["start", "end"] as const) : (["end", "start"] as const);
  const below = lamps.length > 0 || trackCount(session.site) === 1;
  return (
    <g transform={`translate(0 ${y})`}>
      <path d={`M${x(strikeIn)} -9V9`} class="post" />
      <text x={x(strikeIn)} y={4 + way * (below ? 21 : -21)} text-anchor={ahead}>
        Strike-in, {Math.round(roadFrom - strikeIn)} m
      </text>
      {treadle && <Treadle desk={desk} name={`${line}.strike-in`} x={x(roadFrom - treadle)} way={way} />}
      {strikeOut && <Treadle desk={desk} name={`${line}.strike-out`} x={x(roadTo + strikeOut)} way={way} />}
      {stop && (
        <g transform={`translate(${x(roadFrom - stop.at)} 0)`}>
          <path d={`M0 ${way * 12}h${-way * 50}`} stroke="#aeb8c1" stroke-width="4" />
          <text y={4 + way * 24} text-anchor={behind}>
            Stop, {stop.at} m
          </text>
        </g>
      )}
      {board && (
        <g transform={`translate(${x(roadFrom - board.at)} 0)`}>
          <path d={`M0 ${-way * 8}V${-way * 16}`} class="post" />
          <circle cy={-way * 25} r="11" fill="#fff" />
          <text y={4 - way * 25} text-anchor="middle" style="fill:#11161b">
            {Math.round(board.speed / MPH)}
          </text>
        </g>
      )}
      {lamps.length > 0 && (
        <g transform={`translate(${x(held)} 0)`}>
          <path d={`M0 ${-way * 8}V${-way * 22}H${-way * 6}`} class="post" />
          {lamps.map((lamp, index) => (
            <Light
              key={lamp}
              x={-way * (13 + index * 15)}
              y={-way * 22}
              r={5.5}
              hue={lamp}
              on={flash && lamp === showing}
            />
          ))}
          <text x={-way * 40} y={4 - way * 22} class="aspect" text-anchor={behind} data-point={`driver.${line}.white`}>
            {showing ?? "dark"}
          </text>
        </g>
      )}
    </g>
  );
}
