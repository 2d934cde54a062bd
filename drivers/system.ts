// What the SDK has no module for. The bodies are in esp32/wigwag.c.

/** Subscribes the scan to the task watchdog, which from now on restarts the chip unless it is fed every `timeoutMs`. */
export function startWatchdog(this: unknown, timeoutMs: number): void {
  native("xs_wigwag_start_watchdog").call(this, timeoutMs);
}

export function feedWatchdog(this: unknown): void {
  native("xs_wigwag_feed_watchdog").call(this);
}

export function restart(this: unknown): void {
  native("xs_wigwag_restart").call(this);
}

/** A signed 32-bit number from the hardware generator. */
export function random(this: unknown): number {
  return native("xs_wigwag_random").call(this);
}

/** The same as runtime/vital/crc.ts, by the routine in the ESP32's ROM. */
export function crc32(this: unknown, bytes: Uint8Array, start: number, end: number): number {
  return native("xs_wigwag_crc32").call(this, bytes, start, end);
}

/** Returns 1, having emptied its receive FIFO, if a UART has overrun since this was last called. Otherwise returns 0. */
export function clearOverrun(this: unknown, port: number): number {
  return native("xs_wigwag_clear_overrun").call(this, port);
}

/** Returns once a UART has sent its last stop bit, which takes at most 11 ms. */
export function drain(this: unknown, port: number): void {
  native("xs_wigwag_drain").call(this, port);
}

/** Whole groups of three bytes, and at most 48. */
export function base64(this: unknown, bytes: Uint8Array): string {
  return native("xs_wigwag_base64").call(this, bytes) as unknown as string;
}

export function leastFreeBytes(this: unknown): number {
  return native("xs_wigwag_least_free_bytes").call(this);
}

/** ESP-IDF's `esp_reset_reason_t`. */
export function resetReason(this: unknown): number {
  return native("xs_wigwag_reset_reason").call(this);
}
