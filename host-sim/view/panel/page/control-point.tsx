import type { JSX } from "preact";
import { formatElapsed } from "../../../base/text/quantities.js";
import { alarmNames, controlPoints, indicatorNames, panelNames, switchNames } from "../../../site/site.js";
import { type Desk, sentence } from "./desk.js";
import { hintFor } from "./kinds.js";

const NAMES: Readonly<Record<string, string>> = {
  clear: "Crossing clear",
  "panel.cctv": "CCTV picture",
  "panel.reds": "Road reds",
  "panel.local": "Local control",
  "alarm.reds": "Reds failed",
  "alarm.irregular": "Irregular passage",
  "alarm.any": "Any alarm",
  local: "Local control",
  "remote-danger": "Remote Danger",
  maintenance: "Maintenance key",
};

function Lamp({ desk, point }: { desk: Desk; point: string }): JSX.Element {
  const [group, name] = point.replace(/^\w+-panel/, "panel").split(".");
  const on = point === "alarm.waiting" ? desk.session.nodes.waiting : desk.session.value(point) === "on";
  const hue =
    group === "alarm" || name === "reds" ? "red" : /buzzer|failed|standby|local/.test(name) ? "amber" : "white";
  return (
    <li class={`lamp ${hue} ${on ? "on" : ""}`} data-point={point}>
      <b>{on ? "on" : "off"}</b> <span>{NAMES[`${group}.${name}`] ?? sentence(name)}</span>
    </li>
  );
}

function Lamps({ desk, group, names }: { desk: Desk; group: string; names: readonly string[] }): JSX.Element {
  const alarms = group === "alarm";
  return (
    <ul class={alarms ? "alarms" : "lamps"} aria-label={alarms ? "Alarms" : "Indicators"}>
      {names.map((name) => (
        <Lamp key={name} desk={desk} point={`${group}.${name}`} />
      ))}
    </ul>
  );
}

function Switch({ desk, name }: { desk: Desk; name: string }): JSX.Element {
  const on = desk.session.value(`switch.${name}`) === "on";
  return (
    <button
      type="button"
      class="switch"
      role="switch"
      aria-checked={on}
      onClick={() => desk.act(`switch ${name} ${on ? "off" : "on"}`)}
    >
      <i />
      <span>
        {NAMES[name] ?? sentence(name.replace(/^key-(.*)/, "$1 key"))} <b aria-hidden="true">{on ? "on" : "off"}</b>
      </span>
    </button>
  );
}

/** Exactly the buttons, keys, indicators and alarms that the site has. */
export function ControlPoint({ desk }: { desk: Desk }): JSX.Element {
  const { site, notice } = desk.session;
  const points = Object.entries(controlPoints(site));
  const keys = points.map(([place]) => (place === "local" ? place : `key-${place}`));
  const trouble = desk.session.nodes.trouble();
  const switches = switchNames(site);
  return (
    <section class="card control" aria-label="Control point">
      {points.map(([place, buttons], index) => (
        <fieldset key={place} class={place === "panel" ? place : "lineside"}>
          <legend>{place === "panel" ? "Control point" : `${sentence(place)} control point`}</legend>
          {place !== "local" && <Lamps desk={desk} group={panelNames(site)[index]} names={indicatorNames(site)} />}
          <div class="buttons">
            {switches.includes(keys[index]) && <Switch desk={desk} name={keys[index]} />}
            {buttons.map((name) => (
              <button
                key={name}
                type="button"
                class={`push ${name} ${desk.session.value(`button.${place}.${name}`)}`}
                onClick={() => desk.act(place === "panel" ? `press ${name}` : `press ${name} at ${place}`)}
              >
                <i />
                {NAMES[name] ?? sentence(name)}
              </button>
            ))}
          </div>
        </fieldset>
      ))}
      <p class={notice || trouble ? "notice refused" : "notice"} role="status">
        {notice ? `✗ ${formatElapsed(notice.t).slice(0, -4)} ${notice.text}` : (trouble ?? hintFor(site))}
      </p>
      <div class="switches">
        {switches
          .filter((name) => !keys.includes(name))
          .map((name) => (
            <Switch key={name} desk={desk} name={name} />
          ))}
      </div>
      <fieldset>
        <legend>Alarms</legend>
        <Lamps
          desk={desk}
          group="alarm"
          names={[...alarmNames(site), ...(desk.session.nodes.waiting ? ["waiting"] : [])]}
        />
      </fieldset>
    </section>
  );
}
