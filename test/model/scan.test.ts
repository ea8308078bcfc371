import { readdirSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { damaged } from "../../bench/verdicts/damage.ts";
import { ModelError } from "../../shared/model/errors.ts";
import { LIMITS } from "../../shared/model/limits.ts";
import { readModel } from "../../shared/model/read.ts";
import { writeModel } from "../../shared/model/write.ts";
import { models } from "./random-models.ts";
import { form, read } from "./support.ts";

const EFFORT = Number(process.env.RUNS ?? 1);

const scanner = vi.hoisted(() => ({ enabled: true, took: false }));
vi.mock("../../shared/model/mps/scan.ts", async (original) => {
  const { scanRecords } = await original<typeof import("../../shared/model/mps/scan.ts")>();
  return {
    scanRecords(state) {
      scanner.took = scanner.enabled && scanRecords(state);
      return scanner.took;
    },
  };
});

function outcome(bytes: Uint8Array, limits, enabled: boolean) {
  Object.assign(scanner, { enabled, took: false });
  try {
    return readModel(bytes, limits);
  } catch (error) {
    if (error instanceof ModelError) return error.toJSON();
    throw error;
  }
}

/** Checks that a file gives the same with the scanner as without, and returns whether the scanner took it. */
function agree(text: string | Uint8Array, limits = LIMITS): boolean {
  const [expected, actual] = [false, true].map((enabled) => outcome(Buffer.from(text), limits, enabled));
  if (!isDeepStrictEqual(actual, expected)) expect.fail(`The readings differ for:\n${text}`);
  return scanner.took;
}

const SAMPLE = `NAME sample
OBJSENSE
 MAX
ROWS
 N cost
 L a
 g long_name_of_a_row_1
 G long_name_of_a_row_2
 N spare
 E é
COLUMNS
* A comment of more than five words.
    M 'MARKER' 'INTORG'
    x cost 1.5 a -2e+1
    x é 0 spare 4
    y\tlong_name_of_a_row_1\t0.12345678901234567890
    M 'MARKER' 'INTEND'
    z long_name_of_a_row_2 +.5 é 3.\r
    1 cost -1 a 1D2

    w a 1
RHS
    R cost 7 a 1e30
    é 2 long_name_of_a_row_1 -4
RANGES
    S é -1 long_name_of_a_row_2 2
BOUNDS
 UP B x -4
 lo z -inf
 MI B w
 BV B 1
 UI B z 8
 FR w
 FX B w 2
 PL B 1 0
 LI B 1 1
ENDATA
`;

it("scans every ordinary kind of record, within the limits", () => {
  expect(agree(SAMPLE)).toBe(true);
  for (const [limit, least] of Object.entries({ rows: 4, variables: 5, nonzeros: 7, nameBytes: 20 })) {
    expect([least - 1, least].map((value) => agree(SAMPLE, { ...LIMITS, [limit]: value }))).toEqual([false, true]);
  }
});

it("scans a file that outgrows its window and its arrays", () => {
  const lines = (line) => Array.from({ length: 5000 }, (_, k) => line(k, k.toString(36))).join("\n");
  const rows = lines((_, name) => ` L ${name}`);
  const columns = lines((k, name) => ` c${name} ${name} ${k / 7} O 1`);
  const bounds = lines((k, name) => ` UP B c${name} ${k - 2}`);
  expect(agree(`ROWS\n N O\n${rows}\nCOLUMNS\n${columns}\nBOUNDS\n${bounds}\nENDATA\n`)).toBe(true);
  const letters = [..."abcdefghij"];
  const dense = lines((_, name) =>
    [0, 2, 4, 6, 8].map((i) => ` ${name} ${letters[i]} 1 ${letters[i + 1]} 2`).join("\n"),
  );
  expect(agree(`ROWS\n${letters.map((name) => ` E ${name}\n`).join("")}COLUMNS\n${dense}\nENDATA\n`)).toBe(true);
});

it("finds every name in tables so large that names are fetched ahead", () => {
  const size = 20_000;
  const name = (k) => (k % 3 === 0 ? `a_rather_long_name_${k}` : `n${k}`);
  const partner = (k) => (k * 7919 + 1) % size;
  const lines = (line) => Array.from({ length: size }, (_, k) => line(k)).join("\n");
  const rows = lines((k) => ` L r${name(k)}`);
  const columns = lines((k) => ` ${name(k)} O 1 r${name(partner(k))} ${k + 1}`);
  const sides = lines((k) => ` R r${name(partner(k))} ${k}`);
  const bounds = lines((k) => ` UP B ${name(partner(k))} ${k}`);
  const text = `ROWS\n N O\n${rows}\nCOLUMNS\n${columns}\nRHS\n${sides}\nBOUNDS\n${bounds}\nENDATA\n`;
  expect(agree(text)).toBe(true);
  const { model } = read(text);
  expect(model.matrix.index).toEqual(new Int32Array(size).map((_, k) => partner(k)));
  expect(isDeepStrictEqual(read(writeModel(model, "lp")).model, model)).toBe(true);
});

it("reads numbers as the general reader does", () => {
  const numbers = fc.oneof(
    fc.stringMatching(/^[-+]?\d{0,18}\.?\d{0,18}([eE][-+]?[0-2]?\d)?$/),
    fc.stringMatching(/^[-+.019eEd]{1,6}$/),
    fc.stringMatching(/^-?0x[01f]?\.?[8c]{0,2}(p[-+]?\d)?$/),
    fc.double().map(String),
  );
  const property = fc.property(
    numbers,
    fc.constantFrom("1e30", "1D2"),
    (number, place) => void agree(SAMPLE.replace(place, number)),
  );
  fc.assert(property, { seed: 5, numRuns: 500 * EFFORT });
});

it("agrees with the general reader on whole and damaged files", () => {
  const written = fc.sample(models(false), { seed: 6, numRuns: 30 }).map((model) => writeModel(model, "mps"));
  const names = readdirSync(new URL("../fixtures/forms", import.meta.url)).filter((name) => name.endsWith(".mps"));
  const samples = [...written, ...names.map(form)];
  for (const sample of samples) agree(sample);
  const words = SAMPLE.split(/( +|\n)/);
  const reworded = fc
    .tuple(
      fc.noBias(fc.nat(words.length - 1)),
      fc.noBias(fc.constantFrom("", "$", "*", "*a 1", "0x1.8p+1", "SC", ...words)),
    )
    .map(([at, word]) => words.with(at, word).join(""));
  const files = fc.oneof(damaged(samples), damaged([Buffer.from(SAMPLE)]), reworded);
  const counts = [0, 0];
  const property = fc.property(files, (file) => void counts[Number(agree(file))]++);
  fc.assert(property, { seed: 7, numRuns: 2000 * EFFORT });
  expect(Math.min(...counts)).toBeGreaterThan(150);
});
