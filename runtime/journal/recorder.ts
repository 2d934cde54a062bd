import type { Demands } from "../../sequencer/parts/demands.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import { occupiedEnds } from "../../sequencer/parts/track/trains.js";
import type { Monitoring } from "../../sequencer/parts/train-worked/alarms.js";
import type { CoreView } from "../vital/ports.js";
import { Demand, INDICATIONS, PHASE_BITS, PHASE_SHIFT, phaseOf } from "../vital/signals.js";
import { MAX_NODES } from "../vital/site.js";
import { JournalEvent, packPoint, RECORDED_DEMANDS, Source } from "./events.js";
import { type Journal, QUEUE_RECORDS } from "./journal.js";
import { COST_S, Limiter, type LimiterListener } from "./limiter.js";
import { type Names, namesOf } from "./names.js";
import { type NodeListener, NodeWatch } from "./node-watch.js";
import { Note, type NoteReader, Notes } from "./notes.js";
import { Road } from "./road.js";
import { Seen, SeenInputs } from "./seen-inputs.js";

const DAY_MS = 86_400_000;
const NOISE_RECORD_MS = 600_000;
/** The phase and the state change several times in a closure, so each change costs less. */
const STEP_COST_S = 4;

/** The limiter's channels: one for each bit of the three words, a few others, and then one for each point. */
enum Channel {
  demands = 0,
  /** The first of the phase's own bits. */
  phase = 21,
  indications = 32,
  alarms = 48,
  refusal = 80,
  irregularPassage,
  state,
  warning = 84,
  nodes,
}
const POINT_CHANNELS = Channel.nodes + MAX_NODES;

function sourceOf(channel: number): number {
  if (channel >= POINT_CHANNELS) return channel - POINT_CHANNELS;
  if (channel >= Channel.nodes) return Source.node;
  if (channel >= Channel.refusal) return Source.refusal + channel - Channel.refusal;
  if (channel >= Channel.alarms) return Source.alarms;
  return channel >= Channel.indications ? Source.indications : Source.demands;
}

/** Turns what a core sees and does into events. It only watches: nothing here changes what the crossing does. */
export class Recorder implements NoteReader, LimiterListener, NodeListener {
  readonly names: Names;
  readonly inputs: SeenInputs;
  readonly road: Road;
  readonly nodes: NodeWatch;
  readonly notes: Notes;
  /** The value of the last `refusal` event, or 0, and its uptime. */
  lastRefusal = 0;
  lastRefusalMs = 0;
  demandsChangedMs = 0;
  /** There is work for `catchUp`. */
  behind = true;

  /** How many of this node's own inputs have been caught up with. They all arrive at once at the start. */
  private watched = 0;
  private readonly limiter: Limiter;
  private readonly notices: Readonly<Demands> | undefined;
  /** Where trains work the crossing, the sequencer times each one's warning. */
  private readonly timing: Readonly<Partial<Monitoring>> | undefined;
  /** The words as they were last noted, and as they were last taken from the notes. The first demands always count. */
  private notedDemands = -1;
  private notedIndications = 0;
  private notedAlarms = 0;
  private demands = -1;
  private indications = 0;
  private alarms = 0;
  private health = 0;
  private selfTests = 0;
  private failed = true;
  /** The next place in a pass that records whatever the journal lacks, and whether it repeats all that is active. */
  private sweep: number;
  private repeating = false;
  private missed = false;
  private repeatAtMs: number;
  private noiseAtMs = 0;

  constructor(
    private readonly core: CoreView,
    private readonly journal: Journal,
  ) {
    const { data, check } = core.site;
    this.names = namesOf(data);
    this.inputs = new SeenInputs(data.wiring);
    this.road = new Road(core, journal.uptimeMs);
    this.nodes = new NodeWatch(core, journal.uptimeMs, this);
    this.limiter = new Limiter(POINT_CHANNELS + data.wiring.kinds.length, this);
    this.notices = core.control?.sequencer.demands;
    this.timing = core.control?.sequencer.memory as Partial<Monitoring> | undefined;
    this.sweep = data.wiring.kinds.length;
    this.repeatAtMs = journal.uptimeMs + DAY_MS;
    journal.add(JournalEvent.site, check);
    this.notes = new Notes(journal, this);
  }

  noteInputs(): void {
    const { entries, count } = this.core.changes;
    for (let index = 0; index < count; index++) {
      const input = entries[index] >> 1;
      if (input >> 8 !== this.core.site.node || (input & 0xff) < this.watched)
        this.notes.add(input, entries[index] & 1);
    }
  }

  /** Called after each of the core's scans. */
  scan(): void {
    const core = this.core;
    const notices = this.notices;
    if (core.changes.count > 0) this.noteInputs();
    if (notices && (notices.refusal || notices.irregularRaise || notices.irregularPassage)) this.noteNotices(notices);
    if (this.timing?.arrived) this.notes.add(Note.warning, ((this.timing.warningMs ?? 0) << 2) | this.timing.arrived);
    if (this.failed || core.health !== this.health) {
      this.health = core.health;
      this.nodes.update(this.journal.uptimeMs);
    }
    if ((core.demands & RECORDED_DEMANDS) !== this.notedDemands) {
      this.notedDemands = core.demands & RECORDED_DEMANDS;
      this.failed = phaseOf(core.demands) === Phase.failed;
      this.notes.add(Note.demands, this.notedDemands);
    }
    if ((core.role.indications & INDICATIONS) !== this.notedIndications) {
      this.notedIndications = core.role.indications & INDICATIONS;
      this.notes.add(Note.indications, this.notedIndications);
    }
    if (core.role.alarms !== this.notedAlarms) {
      this.notedAlarms = core.role.alarms;
      this.notes.add(Note.alarms, this.notedAlarms);
    }
  }

  /** Does a little of the reading of every input that follows a start, a loss of events or a day's running. */
  catchUp(): void {
    const core = this.core;
    const contacts = core.contacts;
    const flags = this.inputs.flags;
    for (let count = 0; count < 4 && this.watched < contacts.closed.length && contacts.ready; count++) {
      this.takeInput(core.changes.places[core.site.node][this.watched], contacts.closed[this.watched++]);
    }
    for (let count = 0; count < 4 && this.sweep < flags.length && this.journal.queued < QUEUE_RECORDS / 2; count++) {
      const place = this.sweep++;
      const active = flags[place] & Seen.active;
      const due = active !== (flags[place] & Seen.recorded) >> 1 || (this.repeating && active);
      if (due && !this.isChattering(place)) this.recordInput(place);
    }
    this.behind = this.sweep < flags.length || this.watched < contacts.closed.length;
  }

  everySecond(): void {
    const { journal, nodes, core } = this;
    const nowMs = journal.uptimeMs;
    this.limiter.everySecond();
    nodes.everySecond(nowMs);
    this.notes.handOver();
    // A test that comes and goes is held back like any other fault of this node, and recorded once it settles.
    if (core.selfTests.failed !== this.selfTests && this.limiter.admit(Channel.nodes + core.site.node, COST_S)) {
      this.selfTests = core.selfTests.failed;
      this.add(JournalEvent.selfTest, this.selfTests);
    }
    if (nodes.noisy && nowMs >= this.noiseAtMs) {
      this.noiseAtMs = nowMs + NOISE_RECORD_MS;
      this.add(JournalEvent.busNoise, core.role.link.reader.corrupt);
    }
    const daily = nowMs >= this.repeatAtMs;
    if (!(daily || this.missed) || journal.queued > 0) return;
    // A switch may not move for months, by when the ring has long since lost the record of its position.
    if (daily) {
      this.repeatAtMs = nowMs + DAY_MS;
      this.add(JournalEvent.site, core.site.check);
    }
    this.missed = false;
    this.repeating = daily;
    this.sweep = 0;
    this.behind = true;
    this.add(JournalEvent.demands, this.demands);
    this.add(JournalEvent.indications, this.indications);
    this.add(JournalEvent.alarms, this.alarms);
    this.add(JournalEvent.state, this.road.state);
  }

  takeNote(what: number, value: number): void {
    if (what >= 0) this.takeInput(this.core.changes.places[what >> 8][what & 0xff], value);
    else if (what === Note.demands) this.takeDemands(value);
    else if (what === Note.indications) this.takeIndications(value);
    else if (what === Note.alarms) this.takeAlarms(value);
    else if (what === Note.refusal) this.takeRefusal(value);
    else if (what === Note.node) this.addLimited(Channel.nodes + (value & 0xff), JournalEvent.node, value);
    else if (what === Note.warning) this.addLimited(Channel.warning, JournalEvent.warning, value);
    else if (what === Note.irregularRaise) this.add(JournalEvent.irregularRaise, 0);
    else this.addLimited(Channel.irregularPassage, JournalEvent.irregularPassage, value);
    if (what === Note.demands || what === Note.indications || this.road.byHand) this.takeState();
  }

  nodeChanged(node: number, faults: number): void {
    this.notes.add(Note.node, node | (faults << 8));
  }

  muted(channel: number, muted: number): void {
    this.add(JournalEvent.chatter, packPoint(this.names.tag, sourceOf(channel), muted));
    if (muted) return;
    if (channel < POINT_CHANNELS) this.missed = true;
    else this.recordInput(channel - POINT_CHANNELS);
  }

  isChattering(place: number): boolean {
    return this.limiter.muted[POINT_CHANNELS + place] === 1;
  }

  private add(event: JournalEvent, value: number): boolean {
    const added = this.journal.add(event, value);
    if (!added) this.missed = true;
    return added;
  }

  private addLimited(channel: number, event: JournalEvent, value: number): void {
    if (this.limiter.admit(channel, COST_S)) this.add(event, value);
  }

  /** While the reds chatter, so do the phase and the state, and their lower cost must not let that through. */
  private admitStep(channel: Channel): boolean {
    return this.limiter.admit(channel, STEP_COST_S) && !this.limiter.muted[31 - Math.clz32(Demand.reds)];
  }

  private recordInput(place: number): void {
    const flags = this.inputs.flags;
    const active = flags[place] & Seen.active;
    if (!this.add(JournalEvent.input, packPoint(this.names.tag, place, active))) return;
    flags[place] = active ? flags[place] | Seen.recorded : flags[place] & ~Seen.recorded;
  }

  private noteNotices({ refusal, refusedButton, irregularRaise, irregularPassage }: Demands): void {
    if (refusal) this.notes.add(Note.refusal, refusedButton | (refusal << 8));
    if (irregularRaise) this.notes.add(Note.irregularRaise, 0);
    const track = this.core.control?.sequencer.crossing.tracks[0];
    if (irregularPassage && track) this.notes.add(Note.irregularPassage, occupiedEnds(track));
  }

  private takeInput(place: number, closed: number): void {
    if (!this.inputs.set(place, closed, this.journal.uptimeMs)) return;
    if (this.limiter.admit(POINT_CHANNELS + place, COST_S)) this.recordInput(place);
  }

  private takeRefusal(value: number): void {
    this.lastRefusal = value;
    this.lastRefusalMs = this.journal.uptimeMs;
    this.addLimited(Channel.refusal, JournalEvent.refusal, value);
  }

  private takeDemands(demands: number): void {
    const changed = this.demands === -1 ? 1 << PHASE_SHIFT : demands ^ this.demands;
    this.demands = demands;
    this.demandsChangedMs = this.journal.uptimeMs;
    const bits = this.limiter.admitBits(Channel.demands, changed & ~PHASE_BITS);
    const phase = (changed & PHASE_BITS) !== 0 && this.admitStep(Channel.phase);
    if (bits || phase) this.add(JournalEvent.demands, demands);
  }

  private takeIndications(word: number): void {
    if (this.limiter.admitBits(Channel.indications, word ^ this.indications)) this.add(JournalEvent.indications, word);
    this.indications = word;
  }

  private takeAlarms(word: number): void {
    if (this.limiter.admitBits(Channel.alarms, word ^ this.alarms)) this.add(JournalEvent.alarms, word);
    this.alarms = word;
  }

  private takeState(): void {
    const road = this.road;
    if (this.demands === -1 || !road.update(this.demands, this.indications, this.journal.uptimeMs)) return;
    if (!this.admitStep(Channel.state)) return;
    this.add(JournalEvent.state, road.state);
    if (road.endedMs >= 0) this.add(JournalEvent.closure, Math.min(road.endedMs, 0xffffffff));
  }
}
