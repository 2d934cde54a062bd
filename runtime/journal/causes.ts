import { BrokenInvariant, Invariant } from "../../sequencer/parts/assert.js";
import { Stage, Trip } from "../vital/supervisor.js";
import { wordFor } from "./names.js";

/** Journals store the numbers of both of these enums: add only at the end. */
export enum Service {
  journal,
  console,
  remote,
}

export enum Thrown {
  otherError,
  typeError,
  rangeError,
}

export function kindOfError(error: unknown): Thrown {
  if (error instanceof TypeError) return Thrown.typeError;
  return error instanceof RangeError ? Thrown.rangeError : Thrown.otherError;
}

/** The value of a `trip` record: a byte each for the `Trip`, the `Invariant` or what was `Thrown`, and the `Stage`. */
export function packTrip(trip: Trip, error: unknown, stage = 0): number {
  if (trip === Trip.lateScan) return trip;
  return trip | ((error instanceof BrokenInvariant ? error.invariant : kindOfError(error)) << 8) | (stage << 16);
}

/** Earlier releases, and other nodes, give only the cause. The reason is one word, as every detail of a log must be. */
export function tripDetails(value: number): { cause: string; reason?: string } {
  const [trip, detail, stage] = [value & 0xff, (value >> 8) & 0xff, value >> 16];
  const cause = wordFor(Trip, trip);
  if (!stage) return { cause };
  return {
    cause,
    reason:
      trip === Trip.assertion
        ? wordFor(Invariant, detail)
        : `${wordFor(Thrown, detail)}-while-${wordFor(Stage, stage)}`,
  };
}

export const tripInWords = (value: number): string => Object.values(tripDetails(value)).join(": ");
