import { listed } from "../base/text/words.js";
import { boardLacks } from "../site/boards/choose.js";
import { boardFile, boardNames, loadProfile } from "../site/boards/library.js";
import { pinName } from "../site/boards/pin-names.js";
import { chipName } from "../site/boards/profile.js";
import { type Command, examples } from "./command.js";
import { print, printJson, printTable } from "./print.js";

function boards(name: string | undefined, options: { readonly json?: boolean }): void {
  const all = (name === undefined ? boardNames() : [name]).map((each) => {
    const profile = loadProfile(each);
    const { title, source, pinout, buses, terminals } = profile;
    const usable = (unless: string): string[] =>
      terminals.flatMap(({ pin, use }) => (use === unless ? [] : [pinName(pin, profile)]));
    const outputOnly = /^x\d\.[ab]7$/;
    return {
      name: profile.name,
      title,
      source,
      expanders: pinout.addresses.map((address) => ({ chip: chipName(pinout), address })),
      buses,
      inputs: usable("output").filter((terminal) => !outputOnly.test(terminal)),
      outputs: usable("input"),
      clock: pinout.clock,
      lacks: boardLacks(profile),
    };
  });
  if (options.json) {
    printJson(all);
  } else if (name !== undefined) {
    for (const line of boardFile(name).text.trimEnd().split(/\r?\n/)) print(line);
  } else {
    printTable([
      ["Board", "Is", "Inputs", "Outputs", "Bus", "Lacks"],
      ...all.map(({ inputs, outputs, buses, lacks, ...board }) => [
        board.name,
        board.title,
        String(inputs.length),
        String(outputs.length),
        listed(buses) || "none",
        lacks.map(({ protection }) => protection).join(", ") || "nothing",
      ]),
    ]);
    print("\nChoose one with board: NAME in a site file. None has been tried on real hardware.");
    print("wigwag boards NAME prints a profile, with its source, which you can copy for a board of your own.");
  }
}

export default (command: Command) =>
  examples(command, ["boards", "boards kc868-a16 > my-board.yaml"])
    .option("--json", "print the list as JSON")
    .action(boards);
