import { expect, test } from "vitest";
import { OptionsError, optionsFromMetadata, optionsFromText, parseOptions } from "../../shared/solver/core/options.ts";

const DEFAULTS = { timeLimit: 30, gap: 1e-4, method: "auto", first: false, workers: 1, seed: 0 };
const CHOSEN = { timeLimit: 2.5, gap: 0, method: "pivot", first: true, workers: 3, seed: 9 };

test("JSON, flags and metadata give the same options", () => {
  expect(parseOptions(undefined)).toEqual(DEFAULTS);
  expect(parseOptions(CHOSEN)).toEqual(CHOSEN);
  const flags = { "time-limit": "2.5", gap: "0", method: "Pivot", first: true, workers: " 3", seed: "9" };
  expect(optionsFromText(flags)).toEqual(CHOSEN);
  expect(optionsFromMetadata({ ...flags, first: "true" })).toEqual(CHOSEN);
});

test("metadata keys may be joined as S3 and people leave them", () => {
  for (const key of ["timelimit", "time_limit", "Time-Limit", "x-amz-meta-time-limit"]) {
    expect(optionsFromMetadata({ [key]: "5" }).timeLimit).toBe(5);
  }
});

test("other tools' metadata is ignored", () => {
  const keys = [
    "mtime",
    "md5chksum",
    "s3cmd-attrs",
    "uid",
    "gid",
    "mode",
    "map",
    "app",
    "feed",
    "speed",
    "file",
    "owner",
    "solution",
    "ranking",
    "keeps",
  ];
  expect(optionsFromMetadata(Object.fromEntries(keys.map((key) => [key, "x"])))).toEqual(DEFAULTS);
});

test.each([
  ["time-limt", "time-limit"],
  ["worker", "workers"],
  ["mehtod", "method"],
  ["frist", "first"],
  ["sed", "seed"],
  ["gaps", "gap"],
  ["solution", "solutions"],
  ["repiar", "repair"],
])("the metadata key %s is taken for a mistake", (key, meant) => {
  expect(() => optionsFromMetadata({ [key]: "1" })).toThrow(`Did you mean "${meant}"?`);
});

test.each([
  [{ timeout: 5 }, 'Unknown option "timeout". Did you mean "timeLimit"?'],
  [{ "time-limit": 5 }, 'Did you mean "timeLimit"?'],
  [JSON.parse('{"__proto__": 1}'), 'Unknown option "__proto__"'],
  [{ timeLimit: "5" }, 'timeLimit must be a number, not "5".'],
  [{ timeLimit: 0 }, "timeLimit must be more than 0, not 0."],
  [{ timeLimit: Infinity }, "timeLimit must be a number, not Infinity."],
  [{ workers: 1.5 }, "workers must be a whole number"],
  [{ workers: 1000 }, "workers must be at most 256"],
  [{ method: "best" }, 'method must be auto or pivot, not "best".'],
  [{ keep: [3] }, "keep must be a name or a list of names"],
  [[], "must be an object"],
])("%j is refused", (input, message) => {
  expect(() => parseOptions(input)).toThrow(OptionsError);
  expect(() => parseOptions(input)).toThrow(message);
});

test.each(["", "10s", "1,5"])("the typed number %j is refused under its flag's name", (text) => {
  expect(() => optionsFromText({ timeLimit: text })).toThrow(`time-limit must be a number, not "${text}".`);
});
