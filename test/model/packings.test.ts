// bzip2, xz and Zstandard, as their own programs write them.
import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { ModelError } from "../../shared/model/errors.ts";
import { KNOWN_ENDING } from "../../shared/model/input/file-name.ts";
import { unpack } from "../../shared/model/input/unpack.ts";
import { LIMITS } from "../../shared/model/limits.ts";
import { readModel } from "../../shared/model/read.ts";
import { readSolution } from "../../shared/model/solution-file.ts";
import { form, hasProgram, outline, read, refusal, sample } from "./support.ts";

const LP = form("clean.lp");
/** Longer than a block or a buffer of any of the decoders, packed or not. */
const LONG = Buffer.from(Array.from({ length: 120_000 }, (_, k) => `x${Math.imul(k, 2654435761) >>> 0}\n`).join(""));
const run = (program, input, ...flags) => execFileSync(program, ["-c", ...flags], { input, maxBuffer: Infinity });

it("reads a bzip2 file", () => {
  expect(outline(read(sample("packed.lp.bz2")).model)).toMatch(/^max 3x 2y \| room: 2x 1y \.\.7/);
});

it("reads a name that starts as bzip2 does", () => {
  expect(readSolution(Buffer.from("BZh1 2.5\n"), read("min\n BZh1\nend").model).values).toEqual(Float64Array.of(2.5));
});

it.each(["a.lp.bz2", "a.MPS.XZ", "a.json.zst", "a.qps.gz", "a.zip", "a.lp"])("knows the ending of %s", (name) => {
  expect(name.replace(KNOWN_ENDING, "")).toBe("a");
});

describe.each([
  { program: "bzip2", ending: "bz2", method: 12, settings: ["-1", "-9"] },
  { program: "xz", ending: "xz", method: 95, settings: ["-0", "-9", "-Ccrc32", "-Cnone", "-T2 --block-size=99999"] },
  { program: "zstd", ending: "zst", method: 93, settings: ["-1", "-12", "--no-check", "--long"] },
])("$program", ({ program, ending, method, settings }) => {
  const test = it.skipIf(!hasProgram(program));
  const pack = (input, ...flags) => run(program, input, ...flags);

  test.each(settings)("unpacks what %s packs", (flags) => {
    expect(unpack(pack(LONG, ...flags.split(" ")), LIMITS).equals(LONG)).toBe(true);
  });

  test("reads streams end to end, padded, and within other packings", () => {
    const streams = [LP.subarray(0, 9), "", LP.subarray(9)].map((part) => pack(part));
    const zipped = zipSync({ [`a.lp.${ending}`]: pack(LP), "notes.txt": LP });
    for (const file of [Buffer.concat([...streams, Buffer.alloc(8)]), gzipSync(pack(LP)), pack(gzipSync(LP)), zipped]) {
      expect(read(file)).toEqual(read(LP));
    }
  });

  test("reads a member of a zip file that it has packed", () => {
    const entry = (bytes) => Buffer.from(zipSync({ a: [bytes, { level: 0 }] }));
    const [plain, archive] = [entry(LP), entry(pack(LP))];
    const at = archive.lastIndexOf("PK\x01\x02");
    archive.writeUInt16LE(method, at + 10);
    expect(refusal(() => read(archive)).message).toContain("zip file is damaged");
    archive.writeUInt32LE(plain.readUInt32LE(14), at + 16);
    expect(read(archive)).toEqual(read(LP));
  });

  test("reads a solution", () => {
    expect(readSolution(pack("bread 8\n"), read(LP).model).values[0]).toBe(8);
  });

  test("refuses a file that is cut short anywhere", () => {
    const first = pack(LP);
    const whole = Buffer.concat([first, pack("\n")]);
    for (let length = 6; length < whole.length; length++) {
      if (length !== first.length) {
        expect(refusal(() => read(whole.subarray(0, length))).message).toContain("cut short");
      }
    }
  });

  test("gives the right bytes or an error, whichever byte is changed", () => {
    const whole = pack(LP);
    const outcomes = Array.from(whole.subarray(10), (byte, k) => {
      try {
        return String(unpack(Buffer.from(whole.with(10 + k, byte ^ 4)), LIMITS));
      } catch (error) {
        return error instanceof ModelError && error.code;
      }
    });
    expect(outcomes.filter((outcome) => outcome !== "archive" && outcome !== String(LP))).toEqual([]);
    expect(refusal(() => read(Buffer.concat([whole, LP]))).message).toContain("damaged");
  });

  test("stops at the limit on unpacked size", () => {
    expect(readModel(pack(LP), { ...LIMITS, unpackedBytes: LP.length }).warnings).toEqual([]);
    const bomb = Buffer.concat(Array(1 << 14).fill(pack(Buffer.alloc(1 << 20, " "))));
    for (const [file, unpackedBytes] of [
      [pack(LP), LP.length - 1],
      [bomb, 1 << 22],
    ]) {
      expect(refusal(() => readModel(file, { ...LIMITS, unpackedBytes })).message).toContain("unpacked size");
    }
  });
});

it.skipIf(!hasProgram("zstd"))("passes over a skippable frame, which pzstd starts with", () => {
  expect(read(Buffer.concat([Buffer.from("502a4d180400000001020304", "hex"), run("zstd", LP)]))).toEqual(read(LP));
});

it.skipIf(!hasProgram("xz") || !hasProgram("zstd")).each([
  ["xz", "--lzma2=dict=96MiB,mf=hc3", /dictionary above 64 MiB/],
  ["xz", "-Csha256", /kind of checksum/],
  ["xz", "-Flzma", /LZMA archive/],
  ["zstd", "--long=28", /window above 128 MiB/],
])("names what it cannot unpack of %s %s", (program, flag, pattern) => {
  expect(refusal(() => read(run(program, LP, flag))).message).toMatch(pattern);
});
