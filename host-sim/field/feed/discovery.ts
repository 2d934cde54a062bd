import { VERSION } from "../../base/files/package.js";
import type { Notice } from "./broker.js";

const onIf = (test: string): string => `{{ 'ON' if ${test} else 'OFF' }}`;
/** Home Assistant takes a state of at most 255 characters. */
const listOf = (list: string): string => `{{ (${list} | join(', '))[:255] or 'none' }}`;
const ALARMS = "((value_json.alarms or []) + (value_json.faults or []))";
const WARNINGS = "(value_json.warnings | default([]))";

/** Each entity's component, ID and own settings. All read the one status message, and none can send anything. */
const ENTITIES = [
  ["sensor", "road", { name: "Road", value_template: "{{ value_json.state }}", icon: "mdi:boom-gate" }],
  ["sensor", "faults", { name: "Alarms and faults", value_template: listOf(`${ALARMS} | unique`), icon: "mdi:wrench" }],
  [
    "binary_sensor",
    "alarm",
    { name: "Alarm", device_class: "problem", value_template: onIf(`${ALARMS} or value_json.state == 'failed'`) },
  ],
  ["binary_sensor", "warning", { name: "Warning", device_class: "problem", value_template: onIf(WARNINGS) }],
  ["sensor", "warnings", { name: "Warnings", value_template: listOf(WARNINGS), icon: "mdi:alert-outline" }],
  [
    "binary_sensor",
    "contact",
    { name: "Contact", device_class: "connectivity", value_template: onIf("value_json.state != 'unknown'") },
  ],
] as const;

const HEARD = "value_json.state != 'unknown'";
/** Only a running watch sends `warnings`, and its having none means nothing while the crossing is not heard. */
const WATCHED = `value_json.warnings is defined and (value_json.warnings | length > 0 or ${HEARD})`;
/** Each entity is unavailable unless this holds, so that silence never looks like health. */
const KNOWN_IF = { road: HEARD, faults: HEARD, alarm: HEARD, warning: WATCHED, warnings: WATCHED, contact: "" };

/** Home Assistant's MQTT discovery messages, which make a device of the crossing whose status is at `topic`. */
export function discoveryNotices(prefix: string, topic: string, name: string): Notice[] {
  // An ID has only letters, digits, hyphens and underscores. Others are spelt out, so that no two topics share one.
  const id = topic
    .replace(/\/status$/, "")
    .replace(/[^a-z0-9-]/gi, (other) => (other === "/" ? "__" : `_${other.charCodeAt(0).toString(16)}`));
  const availableIf = (test: string) => [{ topic, value_template: `{{ 'online' if ${test} else 'offline' }}` }];
  return ENTITIES.map(([component, entity, own]) => ({
    topic: `${prefix}/${component}/${id}-${entity}/config`,
    payload: JSON.stringify({
      ...own,
      unique_id: `${id}-${entity}`,
      state_topic: topic,
      expire_after: 30,
      ...(KNOWN_IF[entity] && { availability: availableIf(KNOWN_IF[entity]) }),
      device: { identifiers: [id], name: `${name} level crossing`, manufacturer: "wigwag", model: "Level crossing" },
      origin: { name: "wigwag", sw_version: VERSION },
    }),
  }));
}
