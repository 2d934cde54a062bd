import type { HeartbeatRelay } from "./relay.js";

/** The feed to one lamp, motor or relay. */
export interface Feed {
  readonly on: boolean;
}

/** Opens or closes a contact. */
export type Contact = (closed: boolean) => void;

/** What the circuits that are themselves part of the wiring need of the rest of it. */
export interface Terminals {
  has(point: string): boolean;
  feed(point: string, changed: () => void): Feed;
  relayOf(point: string, changed: () => void): HeartbeatRelay;
  sensor(point: string): Contact;
  contact(point: string): Contact;
}
