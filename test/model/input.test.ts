import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { checkStoredSize, LIMITS } from "../../shared/model/limits.ts";
import { readModel } from "../../shared/model/read.ts";
import { writeModel } from "../../shared/model/write.ts";
import { form, read, refusal } from "./support.ts";

const { model } = read(String(form("clean.lp")).replaceAll("cake", "œuf€"));
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const LP = form("clean.lp");

const SAVINGS: Record<string, (text: string) => string | Uint8Array> = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16LE with no mark": utf16,
  "UTF-16BE with no mark": (text) => utf16(text).swap16(),
  "Windows-1252": (text) => Buffer.from(text.replaceAll("œ", "\x9c").replaceAll("€", "\x80"), "latin1"),
  "one name in Windows-1252 among UTF-8": (text) => {
    const at = text.indexOf("œ");
    return Buffer.concat([Buffer.from(text.slice(0, at)), Buffer.of(0x9c), Buffer.from(text.slice(at + 1))]);
  },
  "a Markdown fence": (text) => `\`\`\`text\n${text}\`\`\`\n`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: (text) => text.replace(/ +/g, "\t"),
  "blank lines first": (text) => `\n \n${text}`,
  "Ctrl-Z at the end": (text) => `${text}\x1a`,
  "gzip of UTF-16": (text) => gzipSync(utf16(`\ufeff${text}`)),
  "gzip in two members": (text) => Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))]),
  "gzip twice": (text) => gzipSync(gzipSync(text)),
  "a stored zip": (text) => zipSync({ a: [Buffer.from(text), { level: 0 }] }),
  "a zip from a Mac": (text) =>
    zipSync({ "plans/a.lp": Buffer.from(text), "__MACOSX/plans/._a.lp": LP, "README.txt": LP }),
};

describe.each([
  ["LP", String(form("clean.lp")).replaceAll("cake", "œuf€")],
  ["MPS", String(form("clean.mps")).replaceAll("cake", "œuf€")],
  ["lp_solve", String(form("by-lp_solve.lp")).replaceAll("cake", "œuf€")],
  ["JSON", String(writeModel(model, "json"))],
])("%s", (_, text) => {
  it.each(Object.keys(SAVINGS))("reads the same with %s", (saving) =>
    expect(read(SAVINGS[saving](text))).toEqual(read(text)),
  );
});

const flipped = (bytes: Uint8Array, at: number) => bytes.with(at, bytes.at(at) ^ 1);

it.each([
  [/gzip file is damaged/, flipped(gzipSync(LP), -6)],
  [/zip file is damaged/, flipped(zipSync({ a: LP }), 60)],
  [/zip file is damaged/, flipped(zipSync({ a: [LP, { level: 0 }] }), 60)],
  [/zip file is cut short/, zipSync({ a: LP }).subarray(0, 100)],
  [/holds 2 files.*"a.lp", "b.mps"/, zipSync({ "a.lp": LP, "b.mps": LP })],
  [/zip file is empty/, zipSync({})],
  [/office document/, zipSync({ "[Content_Types].xml": LP })],
  [/LZ4/, Buffer.from("04224d18", "hex")],
  [/colour codes/, `\x1b[1m${LP}`],
  [/PDF/, "%PDF-1.7"],
  [/binary data/, Buffer.concat([LP, Buffer.of(0), LP])],
  [/empty but for comments/, "\\ nothing\n"],
  [/MathProg/, "var x >= 0;\nmaximize z: x;\ns.t. c: x <= 1;"],
  [/Git LFS/, "version https://git-lfs.github.com/spec/v1\n"],
])("says %s", (pattern, bytes) => expect(refusal(() => read(bytes)).message).toMatch(pattern));

describe("limits", () => {
  const JSON_MODEL = writeModel(read(LP).model, "json");
  const EVERY_FORMAT = [LP, form("clean.mps"), form("by-lp_solve.lp"), JSON_MODEL];

  it.each([
    ["storedBytes", LP.length, /stored size/, [LP]],
    ["unpackedBytes", LP.length, /unpacked size/, [gzipSync(LP), zipSync({ a: LP })]],
    ["decodedBytes", JSON_MODEL.length, /size of JSON/, [JSON_MODEL]],
    ["lineBytes", " oven: 2 bread + 5 cake + 1.5 dough <= 37".length, /line length/, [LP, form("cr.lp")]],
    ["nameBytes", 6, /name length/, EVERY_FORMAT],
    ["nonzeros", 8, /non-zeros/, [LP, form("clean.mps"), JSON_MODEL]],
    ["variables", 3, /variables/, EVERY_FORMAT],
    ["rows", 3, /rows/, EVERY_FORMAT],
    ["jsonValues", 4, /values/, [Buffer.from('{"variables":[{"name":"x"}]}')]],
  ])("takes a file at the limit on %s, and names the limit just past it", (limit, most, pattern, files) => {
    for (const file of files) {
      expect(readModel(file, { ...LIMITS, [limit]: most }).warnings).toEqual([]);
      const error = refusal(() => readModel(file, { ...LIMITS, [limit]: most - 1 }));
      expect(error).toMatchObject({ code: "too-large", message: expect.stringMatching(pattern) });
    }
  });

  it("refuses by the size alone", () => {
    checkStoredSize(LIMITS.storedBytes);
    expect(refusal(() => checkStoredSize(LIMITS.storedBytes + 1)).message).toContain("1024 MiB");
  });

  it("stops unpacking at the limit, whatever size the file states", () => {
    const member = gzipSync(Buffer.alloc(1 << 20, " "));
    const huge = Buffer.concat(Array(1 << 14).fill(member));
    expect(refusal(() => readModel(huge, { ...LIMITS, unpackedBytes: 1 << 24 })).message).toContain(
      "unpacked size (16 MiB)",
    );
  });

  it.each([
    ["parentheses", (depth) => `min\n${"(".repeat(depth)}x${")".repeat(depth)}\nend`],
    [
      "a smooth objective",
      (depth) =>
        `{"variables":[{"name":"x"}],"objective":{"sense":"minimize","smooth":${'{"op":"exp","args":['.repeat(depth)}"x"${"]}".repeat(depth)}}}`,
    ],
  ])("limits the nesting of %s", (_, nested) => {
    expect(read(nested(LIMITS.nesting)).model.columnNames).toEqual(["x"]);
    for (const depth of [LIMITS.nesting + 1, 100_000])
      expect(refusal(() => read(nested(depth))).message).toContain("nesting (200)");
  });

  it("limits the nesting of archives", () => {
    expect(refusal(() => read(gzipSync(gzipSync(gzipSync(gzipSync(LP)))))).message).toContain("nested deeper");
  });
});
