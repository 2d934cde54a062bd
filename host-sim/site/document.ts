import { z } from "zod";
import { tidyText } from "../base/text/decode.js";
import { quoted, throwAll } from "../base/text/input-error.js";
import { likelySlip } from "../base/text/slips.js";
import { listed, nearest, notOneOf } from "../base/text/words.js";
import type { Path, Problem } from "./schema.js";
import { readYaml } from "./yaml.js";

type Shape = z.core.JSONSchema.JSONSchema;

/** A misspelt key also leaves the key that was meant without its value. */
type Mistake = Problem & { readonly spoils?: Path };

/** Finds more mistakes in what is left of a file, once the values at the `spoiled` paths have been taken out. */
type CheckRest<T> = (value: T, spoiled: readonly Path[]) => Problem[];

/** A YAML file that fits its schema. */
export interface CheckedDocument<T> {
  readonly value: T;
  /** Throws an `InputError` that gives each problem with its line, if there are any. */
  refuse(problems: readonly Problem[]): void;
  /** Tells of each likely slip, with its line. */
  query(slips: readonly Problem[]): void;
}

const BOOLEANS = new Map([
  ...["true", "yes", "on"].map((word) => [word, true] as const),
  ...["false", "no", "off"].map((word) => [word, false] as const),
]);

/** Prose, which the schema marks with a least length, keeps its letter case. */
const isProse = (shape: Shape): boolean => shape.minLength !== undefined;

function normaliseScalar(text: string, shape: Shape): unknown {
  const word = text.trim().toLowerCase();
  if (shape.type === "boolean") return BOOLEANS.get(word) ?? text;
  if (shape.type === "number" || shape.type === "integer") {
    const number = /^Degrees/.test(shape.description ?? "") ? word.replace(/ ?([°º˚]|deg(ree)?s?)$/, "") : word;
    return /^[+-]?\d*\.?\d+$/.test(number) ? Number(number) : text;
  }
  if (shape.type !== "string") return text;
  return isProse(shape) ? text.replace(/\s+/g, " ").trim() : word;
}

/** Puts keys and words into the schema's letter case, and reports the keys that it does not have. */
function normalise(value: unknown, shape: Shape, path: Path, what: string, problems: Mistake[]): unknown {
  if (typeof value === "string") return normaliseScalar(value, shape);
  if (Array.isArray(value)) {
    const items = shape.items as Shape | undefined;
    return items ? value.map((item, index) => normalise(item, items, [...path, index], what, problems)) : value;
  }
  if (!(value instanceof Object) || shape.type !== "object") return value;

  const known = shape.properties ? Object.keys(shape.properties) : ((shape.propertyNames as Shape)?.enum as string[]);
  const entries = new Map<string, unknown>();
  for (const [typed, item] of Object.entries(value)) {
    const name = known ? known.find((other) => other.toLowerCase() === typed.toLowerCase()) : typed.toLowerCase();
    const at = [...path, typed];
    if (name === undefined || name === "__proto__") {
      const meant = nearest(typed, known ?? []);
      const message = unknownKey(typed, nameOf(path, what), known ?? []);
      problems.push({ path: at, message, spoils: [...path, meant ?? typed] });
    } else if (entries.has(name)) {
      problems.push({ path: at, message: `${quoted(typed)} is given twice. Remove one.` });
    } else if (item === null) {
      // A number left blank must not quietly take its default.
      const { type, default: usual } = (shape.properties?.[name] ?? shape.additionalProperties) as Shape;
      if ((!known && usual === undefined) || (type !== "object" && type !== "array")) {
        problems.push({ path: at, message: `${quoted(typed)} has no value. Give it one, or remove it.` });
      }
    } else {
      const inner = (shape.properties?.[name] ?? shape.additionalProperties) as Shape;
      entries.set(name, normalise(item, inner, [...path, name], what, problems));
    }
  }
  return Object.fromEntries(entries);
}

/** The paths of all the prose in a value. */
function* prosePaths(value: unknown, shape: Shape | undefined, path: Path): Generator<Path> {
  if (typeof value === "string" && shape && isProse(shape)) yield path;
  if (!(value instanceof Object) || !shape) return;
  for (const [key, item] of Object.entries(value)) {
    yield* prosePaths(item, (shape.properties?.[key] ?? shape.items ?? shape.additionalProperties) as Shape, [
      ...path,
      key,
    ]);
  }
}

function unknownKey(typed: string, parent: string, known: readonly string[]): string {
  if (/^\d/.test(typed) && known.includes("paragraph")) {
    return `${quoted(typed)} is not a key of ${parent}. Inside braces, put quotes round a list: paragraph: "27, 28".`;
  }
  if (/\s|\.$/.test(typed) && known.includes("inspect")) {
    return `${quoted(typed)} is not a key of ${parent}. Inside braces, put quotes round a summary that has a comma.`;
  }
  return notOneOf(typed, `a key of ${parent}`, known);
}

function nameOf(path: Path, what: string): string {
  return path.filter((step) => typeof step === "string").join(".") || what;
}

const TYPES: Readonly<Record<string, string>> = {
  object: "a set of keys and values",
  record: "a set of keys and values",
  array: "a list, such as [a, b]",
  boolean: "true or false",
  string: "text",
  int: "a whole number",
  number: "a plain number, with no unit, and a point for decimals",
};

function explain(issue: z.core.$ZodIssue, what: string): string {
  const name = nameOf(issue.path, what);
  if (issue.input === undefined && issue.code !== "custom") return `${name} is missing. Add it.`;
  if (name === "world.approach" && issue.input instanceof Object)
    return `${name} is one length, for every approach. Where trains strike in, give each way its own under world.approaches, as up: { length: 320m }.`;
  if (name === "board")
    return "board must be one name, such as kc868-a16, or a name for each node, such as { control: kc868-a16 }.";
  const unit = "origin" in issue ? ({ array: " items", string: " characters" }[issue.origin as string] ?? "") : "";
  switch (issue.code) {
    case "invalid_value": {
      const values = issue.values.map(String);
      if (name === "format") return `this file's format is not ${values[0]}. It may be for a newer wigwag.`;
      if (typeof issue.input !== "string") return `${name} must be ${listed(values.slice(0, 12))}.`;
      return notOneOf(issue.input, `allowed in ${name}`, values);
    }
    case "invalid_type":
      return `${name} must be ${TYPES[issue.expected] ?? `a ${issue.expected}`}.`;
    case "invalid_union":
      return `${name} must be a single value.`;
    case "invalid_key":
      return `${name}: ${issue.issues[0].message}`;
    case "too_big":
      return `${name} is over its limit. Make it at most ${issue.maximum}${unit}.`;
    case "too_small":
      return unit ? `${name} is empty. Fill it in.` : `${name} is under its limit. Make it at least ${issue.minimum}.`;
    default:
      return `${name}: ${issue.message}`;
  }
}

/** A copy with the key of a section taken out, or else the whole section, for each of `paths`. */
function without(value: unknown, paths: readonly Path[]): unknown {
  const copy: Record<PropertyKey, unknown> = { ...(value as object) };
  for (const [section, key] of paths) {
    const { [key]: _, ...kept } = { ...(copy[section] as Record<PropertyKey, unknown>) };
    copy[section] = key === undefined ? undefined : kept;
  }
  return copy;
}

const shapes = new WeakMap<z.ZodType, Shape>();

/** Reads YAML against a schema, in any letter case. `what` names the kind of file, as "a site file". */
export function readDocument<T>(
  text: string,
  file: string,
  schema: z.ZodType<T>,
  what: string,
  checkRest?: CheckRest<T>,
): CheckedDocument<T> {
  const yaml = readYaml(tidyText(text), file);
  const refuse = (problems: readonly Problem[]): void => {
    const located = problems.slice(0, 100).map(({ path, message }) => ({ line: yaml.lineOf(path), message }));
    throwAll(located.sort((a, b) => a.line - b.line).map(({ line, message }) => `${file}:${line}: ${message}`));
  };
  const shape = shapes.get(schema) ?? z.toJSONSchema(schema, { io: "input" });
  shapes.set(schema, shape);
  const problems: Mistake[] = [];
  const value = normalise(yaml.value, shape, [], what, problems);
  const result = schema.safeParse(value, { reportInput: true });
  const issues = (result.error?.issues ?? []).map((issue) => ({ path: issue.path, message: explain(issue, what) }));
  // A newer format may well have keys that we do not know.
  refuse(issues.filter(({ path }) => path[0] === "format"));
  const misspelt = problems.map(({ path, spoils = path }) => spoils);
  const others = issues.filter(
    ({ path }) => !misspelt.some((key) => `${key}`.toLowerCase() === `${path}`.toLowerCase()),
  );
  if (problems.length + issues.length > 0) {
    const wrong = issues.map(({ path }) => path);
    const rest = checkRest && schema.safeParse(without(value, wrong)).data;
    refuse([...problems, ...others, ...(rest ? checkRest(rest, [...misspelt, ...wrong]) : [])]);
  }
  const query = (slips: readonly Problem[]): void => {
    for (const { path, message } of slips) likelySlip(file, yaml.lineOf(path), message);
  };
  for (const path of prosePaths(value, shape, [])) {
    const lost = yaml.cutOff(path);
    const fix = "since # starts a comment. To keep that, put quotes round the whole text.";
    if (lost) query([{ path, message: `${String(path.at(-1))} is cut short before ${quoted(lost)}, ${fix}` }]);
  }
  return { value: result.data as T, refuse, query };
}
