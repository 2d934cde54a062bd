import type { JSX } from "preact";
import { MPH } from "../../../../site/kinds/script.js";
import { lineNames, trackCount } from "../../../../site/site.js";
import { type Desk, sentence } from "../desk.js";
import { lookOf } from "../kinds.js";
import type { LineProps } from "./lineside.js";
import { Part } from "./part.js";
import { heading } from "./plan.js";
import { HALF_ROAD, MIDDLE, rulerOf, WIDTH } from "./track-layout.js";

const shortName = (line: string): string => sentence(line.length > 7 ? `${line.slice(0, 6)}…` : line);

function Section({
  desk,
  name,
  ends,
  y,
}: {
  desk: Desk;
  name: string;
  ends: readonly number[];
  y: number;
}): JSX.Element {
  const [left, right] = [Math.min(...ends) + 2, Math.max(...ends) - 2];
  const state = String(desk.session.value(`track.${name}`));
  return (
    <Part
      desk={desk}
      name={`Section ${name.replace(".", " ")}`}
      state={state}
      targets={[`track.${name}`]}
      transform={`translate(${left} ${y})`}
      badge={[(right - left) / 2, 0]}
    >
      <rect y="-10" width={right - left} height="20" fill="transparent" />
      <path d={`M0 0H${right - left}`} class={`section ${state}`} />
    </Part>
  );
}

function TrainMarks({ desk, line, x, y, way }: LineProps): JSX.Element {
  const { trains, layout } = desk.session.world.trains(line);
  const leading = trains.at(0);
  const toGo = leading ? Math.round(layout.roadFrom - leading.front) : 0;
  return (
    <g pointer-events="none">
      {trains.map(({ front, length }, index) => {
        const body = Math.max(14, Math.abs(x(front) - x(front - length)));
        return (
          <path
            key={index}
            class="train"
            transform={`translate(${x(front)} ${y}) scale(${way} 1)`}
            d={`M0 0-7-6H${-body}V6H-7Z`}
          />
        );
      })}
      {leading && (
        <text
          x={way > 0 ? 12 : WIDTH - 12}
          y={y + 4 - way * 22}
          text-anchor={way > 0 ? "start" : "end"}
          class="aspect"
          data-point={`train.${line}`}
        >
          {Math.round(leading.speed / MPH)} mph{toGo > 0 && `, ${toGo} m off`}
        </text>
      )}
    </g>
  );
}

/** The whole length of the railway, as on a signaller's panel. An occupied section is thick and barred. */
export function TrackDiagram({ desk }: { desk: Desk }): JSX.Element {
  const { site, world } = desk.session;
  const { Lineside, inner } = lookOf(site);
  const single = trackCount(site) < lineNames(site).length;
  const lines = lineNames(site).map((line, index): LineProps => {
    const along = rulerOf(world.trains(line).layout, inner);
    const way = heading(site, line);
    const y = single ? 46 : 40 + (index % 2) * 24 + (index >> 1) * 96;
    return { desk, line, way, y, x: (metres) => MIDDLE + way * (along(metres) - MIDDLE) };
  });
  const height = lines[lines.length - 1].y + (single ? 46 : 40);
  const sections = (single ? lines.slice(0, 1) : lines).flatMap(({ line, x, y }) =>
    world.trains(line).layout.sections.map(({ name, from, to }) => ({ name, y, ends: [x(from), x(to)] })),
  );
  return (
    <svg class="track" viewBox={`0 0 ${WIDTH} ${height}`} aria-label="Track diagram, not to scale">
      <rect x={MIDDLE - HALF_ROAD + 6} width={2 * HALF_ROAD - 12} height={height} fill="#39434d" />
      <path d={`M${MIDDLE} 0V${height}`} stroke="#77828c" stroke-dasharray="6 6" />
      {sections.length === 0 &&
        lines.map(({ line, y }) => <path key={line} d={`M80 ${y}H${WIDTH - 80}`} class="section clear" />)}
      {sections.map((section) => (
        <Section key={section.name} desk={desk} {...section} />
      ))}
      {lines.map((props) => (
        <g key={props.line}>
          <text x={props.way > 0 ? 12 : WIDTH - 12} y={props.y + 4} text-anchor={props.way > 0 ? "start" : "end"}>
            {props.way > 0 ? `${shortName(props.line)} ▸` : `◂ ${shortName(props.line)}`}
          </text>
          <Lineside {...props} />
          <TrainMarks {...props} />
        </g>
      ))}
    </svg>
  );
}
