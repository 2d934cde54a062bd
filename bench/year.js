// Times `wigwag report` on a year's archive of every node at Egham: node bench/year.js [DAYS]
// The archive takes about 4 GB in the temporary folder, and is removed afterwards.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import { JournalReader } from "../dist/host-sim/field/logs/download.js";
import { ARCHIVE_FORMAT, formatLine, isEntry, toCells } from "../dist/host-sim/field/logs/log-format.js";
import { NodeConsole } from "../dist/host-sim/field/ports/node-console.js";
import { simulatedPort } from "../dist/host-sim/field/ports/simulated-port.js";
import { stageScenario } from "../dist/host-sim/sim/scenario/engine.js";
import { parseScenario } from "../dist/host-sim/sim/scenario/parse.js";
import { hostFirmware } from "../dist/host-sim/sim/world/simulated-board.js";
import { loadSite } from "../dist/host-sim/site/library.js";
import { nodeNames } from "../dist/host-sim/site/site.js";
import { timeWigwag } from "./timing.js";

const TRAINS_A_DAY = 240;
const HEADWAY_MS = 86_400_000 / TRAINS_A_DAY;
const ONE_TRAIN = "start 2026-01-01 00:01\n30s route up set\n31s train up 60mph\n65s press clear\n4m end";
/** The node has settled by this uptime, and the train has not yet come. */
const SETTLED_MS = 25_000;
const TARGET = { seconds: 60, peakMiB: 200 };

/** Each node's journal of its start and one train, from the simulator. */
async function oneTrain() {
  const { site, scenario } = parseScenario(ONE_TRAIN, "one train", () => loadSite("egham"));
  const deaf = { event() {}, action() {}, expectation() {}, note() {}, console() {} };
  const { world, player } = stageScenario(site, scenario, hostFirmware, deaf);
  player.advance(Infinity);
  const journals = [];
  for (const node of nodeNames(site)) {
    const reader = await JournalReader.open(new NodeConsole(simulatedPort(world, node)));
    journals.push({ header: reader.header, entries: (await reader.fetch(0, reader.header.end)).filter(isEntry) });
  }
  return journals;
}

const pieces = { dates: new Array(30_000), times: new Array(86_400) };

/** A time as JSON. Each date and each time of day is formatted only once. */
function stampOf(epochMs) {
  const [day, second] = [Math.floor(epochMs / 86_400_000), (epochMs / 1000) % 86_400];
  pieces.dates[day] ??= `"${new Date(epochMs).toISOString().slice(0, 11)}`;
  pieces.times[second] ??= `${new Date(epochMs).toISOString().slice(11, 19)}Z"`;
  return pieces.dates[day] + pieces.times[second];
}

/** Makes a record's line for any number and any later time, much faster than `formatLine` would. */
function stencil(entry) {
  const { seq: _, boot, uptimeMs, time, ...rest } = entry;
  const { event, details } = toCells(entry);
  const fields = JSON.stringify(rest).slice(1, -1);
  const clockMs = Date.parse(time);
  return (seq, laterMs) => {
    const stamp = time && stampOf(clockMs + laterMs);
    const cells = `${seq}|${boot}|${uptimeMs + laterMs}|${time ? (clockMs + laterMs) / 1000 : ""}|${event}|${details}`;
    const sum = crc32(cells).toString(16).padStart(8, "0");
    return `{"seq":${seq},"boot":${boot},"uptimeMs":${uptimeMs + laterMs},"time":${stamp},${fields},"sum":"c${sum}"}\n`;
  };
}

/** Writes an archive in which that train comes again and again, and gives the number of its records. */
export async function writeArchive(folder, days, trainsADay = TRAINS_A_DAY) {
  let records = 0;
  for (const { header, entries } of await oneTrain()) {
    const [start, train] = [true, false].map((early) =>
      entries.filter(({ uptimeMs }) => uptimeMs < SETTLED_MS === early).map(stencil),
    );
    mkdirSync(join(folder, header.node), { recursive: true });
    let seq = 0;
    for (let day = 0; day < days; day++) {
      let text = formatLine({ ...header, first: seq, end: seq, archive: ARCHIVE_FORMAT, journal: 1 }, "jsonl");
      for (const line of day === 0 ? start : []) text += line(seq++, 0);
      for (let count = 0; count < trainsADay; count++) {
        for (const line of train) text += line(seq++, (day * TRAINS_A_DAY + count) * HEADWAY_MS);
      }
      const date = new Date(Date.UTC(2026, 0, 1 + day)).toISOString().slice(0, 10);
      writeFileSync(join(folder, header.node, `${date}.jsonl`), text);
    }
    records += seq;
  }
  return records;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const days = Number(process.argv[2] ?? 365);
  const folder = mkdtempSync(join(tmpdir(), "wigwag-year-"));
  try {
    const records = await writeArchive(folder, days);
    const { seconds, peakMiB } = timeWigwag(["report", folder, "--html", join(folder, "report.html")]);
    const met = seconds < TARGET.seconds && peakMiB < TARGET.peakMiB;
    console.log(`${days} days, ${days * TRAINS_A_DAY} trains, ${records} records, on Node ${process.version}.`);
    console.log(`${seconds.toFixed(1)} s of processor time and ${peakMiB.toFixed(0)} MiB at the peak.`);
    if (days >= 365)
      console.log(`The target of ${TARGET.seconds} s and ${TARGET.peakMiB} MiB is ${met ? "met" : "MISSED"}.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
