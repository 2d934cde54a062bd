import { describe, expect, test } from "vitest";
import { WallClock } from "../../../runtime/clock/wall-clock.js";
import { daysFromDate, ukOffset, withinLocalPeriod } from "../../../runtime/vital/calendar.js";
import { Flasher } from "../../../runtime/vital/flasher.js";
import { Demand, Lamp, lampsLit } from "../../../runtime/vital/signals.js";

const { reds, flashB, amber } = Demand;

describe("the flasher", () => {
  const lit = (demands) => ({ [Lamp.redA]: "A", [Lamp.redB]: "B" })[lampsLit(demands)];

  test.each([62, 75, 88])("alone, it keeps one red lit and makes %i flashes a minute", (rate) => {
    const flasher = new Flasher(Math.round(30_000 / rate));
    const minute = Array.from({ length: 3000 }, () => lit(flasher.flash(reds, false, 20))).join("");
    expect(minute).toHaveLength(3000);
    expect(Math.abs(minute.match(/A+/g).length - rate)).toBeLessThanOrEqual(1);
  });

  test("it lights nothing without the reds, and always starts with a whole flash of the first", () => {
    const flasher = new Flasher(400);
    const later = (ms) => lit(flasher.flash(reds, false, ms));
    expect([later(20), later(400), flasher.flash(amber, false, 20)]).toEqual(["A", "B", amber]);
    expect([later(1000), later(380), later(20)]).toEqual(["A", "A", "B"]);
  });

  test("it follows the control node, and carries on in step when that goes quiet", () => {
    const flasher = new Flasher(400);
    const later = (ms, demands, following) => lit(flasher.flash(demands, following, ms));
    expect([later(0, reds, true), later(900, reds, true), later(20, reds | flashB, true)]).toEqual(["A", "A", "B"]);
    expect([later(380, reds, false), later(20, reds, false)]).toEqual(["B", "A"]);
  });
});

describe("the calendar", () => {
  test("every day from 1970 to 2099 has its number", () => {
    const wrong = [];
    for (let days = 0; days < Date.UTC(2100, 0) / 86_400_000; days++) {
      const date = new Date(days * 86_400_000);
      if (daysFromDate(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()) !== days) wrong.push(date);
    }
    expect(wrong).toEqual([]);
  });

  test("summer time agrees with Europe/London from 2000 to 2099, to the second", () => {
    const london = new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/London", hour: "numeric", hourCycle: "h23" });
    const wrong = [];
    for (let year = 2000; year < 2100; year++) {
      const lastWeeks = [2, 9].flatMap((month) => [24, 25, 26, 27, 28, 29, 30, 31].map((day) => [month, day]));
      for (const [month, day] of [[0, 1], [6, 1], [11, 31], ...lastWeeks]) {
        const one = Date.UTC(year, month, day, 1) / 1000;
        for (const seconds of [one - 1, one]) {
          const aheadHours = Number(london.format(seconds * 1000)) - new Date(seconds * 1000).getUTCHours();
          if (ukOffset(seconds) !== aheadHours * 3600) wrong.push(new Date(seconds * 1000));
        }
      }
    }
    expect(wrong).toEqual([]);
  });

  test.each(["2027-01-15T@Z", "2027-07-15T@+01:00"])("Reigate ¶11: night is 23:30 to 07:00 local time, %s", (day) => {
    const within = (from, to) => (time) => withinLocalPeriod(Date.parse(day.replace("@", time)) / 1000, from, to);
    const times = ["23:29:59", "23:30:00", "00:00:00", "06:59:59", "07:00:00"];
    expect(times.map(within(1410, 420))).toEqual([false, true, true, true, false]);
    expect(times.map(within(0, 420))).toEqual([false, false, true, true, false]);
    expect(times.filter(within(0, 0))).toEqual([]);
  });
});

describe("the wall clock", () => {
  function bench() {
    const chip = { seconds: 100, answers: true };
    const setClock = (seconds) => chip.answers && Boolean(Object.assign(chip, { seconds }));
    return { chip, clock: new WallClock({ readClock: () => chip.seconds, setClock }) };
  }

  test("is read at start-up and then once a second", () => {
    const { chip, clock } = bench();
    expect([clock.seconds, clock.tick(0), clock.seconds]).toEqual([-1, true, 100]);
    chip.seconds = 101;
    expect([clock.tick(999), clock.seconds, clock.tick(1), clock.seconds]).toEqual([false, 100, true, 101]);
  });

  test("is not trusted once it has stood still for three seconds, until it moves or is set", () => {
    const { chip, clock } = bench();
    const next = () => clock.tick(1000) && clock.seconds;
    expect([next(), next(), next(), next(), next()]).toEqual([100, 100, 100, -1, -1]);
    expect([clock.set(100), clock.seconds]).toEqual([true, 100]);
    chip.answers = false;
    expect([clock.set(500), clock.seconds]).toEqual([false, 100]);
  });
});
