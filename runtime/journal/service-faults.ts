import { kindOfError, type Service } from "./causes.js";
import { JournalEvent } from "./events.js";
import type { Journal } from "./journal.js";

/** A service that throws in every scan is recorded only this often. */
const RECORD_EVERY_MS = 600_000;

/** Keeps account of the services that have thrown. */
export class ServiceFaults {
  /** By `Service`, the uptime at which each was last recorded. */
  readonly recordedAtMs: number[] = [];

  constructor(private readonly journal: Journal) {}

  record(service: Service, error: unknown): void {
    const journal = this.journal;
    if (journal.uptimeMs - (this.recordedAtMs[service] ?? -RECORD_EVERY_MS) < RECORD_EVERY_MS) return;
    this.recordedAtMs[service] = journal.uptimeMs;
    journal.add(JournalEvent.serviceFault, service | (kindOfError(error) << 8));
  }
}
