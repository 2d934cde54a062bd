import { type Flash, ResetCause, SECTOR_BYTES } from "../../../../runtime/vital/board.js";
import { crc32 } from "../../../../runtime/vital/crc.js";
import { base64 } from "../../world/base64.js";
import type { Chip } from "../../world/chip.js";
import type { Sdk } from "../image.js";
import { Claims } from "./claims.js";
import { digitalBankClass } from "./digital-bank.js";
import { i2cClass } from "./i2c.js";
import { serialClass } from "./serial.js";

/** ESP-IDF's `esp_reset_reason_t`. */
const RESET_REASONS: Record<ResetCause, number> = {
  [ResetCause.unknown]: 0,
  [ResetCause.powerOn]: 1,
  [ResetCause.resetPin]: 2,
  [ResetCause.software]: 3,
  [ResetCause.panic]: 4,
  [ResetCause.watchdog]: 6,
  [ResetCause.brownout]: 9,
};

function partition(flash: Flash): object {
  return {
    read(buffer: Uint8Array, offset: number): number {
      flash.read(buffer, offset);
      return buffer.length;
    },
    write: (bytes: Uint8Array, offset: number) => flash.write(bytes, offset),
    eraseBlock: (block: number) => flash.erase(block),
    status: () => ({ size: flash.sectors * SECTOR_BYTES, blockLength: SECTOR_BYTES, blocks: flash.sectors }),
  };
}

/** Stand-ins for the SDK's native modules and for drivers/esp32/wigwag.c, over one boot of a simulated chip. */
export function standIns(chip: Chip): Sdk {
  const claims = new Claims();
  let watched = false;
  return {
    start(): void {
      claims.preloading = false;
    },
    modules: {
      "embedded:io/digitalbank": digitalBankClass(chip, claims),
      "embedded:io/i2c": i2cClass(chip, claims),
      "embedded:io/serial": serialClass(chip, claims),
      "embedded:storage/flash": {
        open({ path }: { path: string }): object {
          claims.needChip();
          if (path !== "site" && path !== "journal") throw new Error("can't find partition");
          return partition(path === "site" ? chip.siteFlash : chip.journalFlash);
        },
      },
      time: {
        get ticks(): number {
          if (claims.preloading) claims.needChip();
          return chip.ticks();
        },
      },
      timer: {
        repeat(callback: () => void, periodMs: number): object {
          claims.needChip();
          chip.startTimer(callback, periodMs, periodMs);
          return { callback };
        },
        /** The chip has one timer, which the next `repeat` takes over. */
        clear(): void {},
        schedule({ callback }: { callback: () => void }, firstMs: number, periodMs?: number): void {
          // Without a period the timer fires once more, and is gone.
          chip.startTimer(callback, firstMs, periodMs || Infinity);
        },
      },
    },
    natives: {
      xs_wigwag_start_watchdog(): void {
        claims.needChip();
        watched = true;
      },
      xs_wigwag_feed_watchdog(): void {
        if (!watched) throw new Error("no watchdog");
        chip.feedWatchdog();
      },
      xs_wigwag_restart: () => chip.reset(ResetCause.software),
      xs_wigwag_random(): number {
        claims.needChip();
        return chip.randomInt32();
      },
      xs_wigwag_crc32(bytes: Uint8Array, start: number, end: number): number {
        if (start < 0 || end < start || end > bytes.length) throw new RangeError("outside the buffer");
        return crc32(bytes, start, end);
      },
      xs_wigwag_clear_overrun: (port: number) => Number((port ? chip.bus : chip.console).clearOverrun()),
      xs_wigwag_drain: (port: number) => chip.processor.waitUntil((port ? chip.bus : chip.console).sentBy),
      xs_wigwag_base64: base64,
      xs_wigwag_least_free_bytes: () => -1,
      xs_wigwag_reset_reason(): number {
        claims.needChip();
        return RESET_REASONS[chip.resetCause];
      },
    },
  };
}
