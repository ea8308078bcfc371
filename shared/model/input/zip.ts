// Only the directory of a zip file is read here. A zip library builds its own inflate tables when it is imported,
// which every solve would pay for.
import { ModelError, quote } from "../errors.ts";
import { type Limits, limitError } from "../limits.ts";
import { damaged, FETCH_AGAIN } from "./archive.ts";
import { unbzip2 } from "./bzip2.ts";
import { MODEL_ENDING } from "./file-name.ts";
import { checksumOf, framed, gunzip } from "./gzip.ts";
import { unxz } from "./xz.ts";
import { unzstd } from "./zstd.ts";

const END_SIGNATURE = "PK\x05\x06";
const END_SIGNATURE_64 = "PK\x06\x06";
const ENTRY_SIGNATURE = 0x02014b50;
/** Stands in a 32-bit field whose value is in the Zip64 record. */
const SEE_ZIP64 = 0xffffffff;
const DEFLATED = 8;
/** The other methods of compression, by their numbers. Method 0 is none. */
const DECODERS = new Map<number, (packed: Buffer, limits: Limits) => Buffer>([
  [0, (stored) => stored],
  [12, unbzip2],
  [93, unzstd],
  [95, unxz],
]);

interface ZipMember {
  readonly data: Buffer;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
}

interface Entry {
  readonly name: string;
  /** Where its record in the directory starts. */
  readonly at: number;
}

/** The one file in an archive, or the one model among other files. */
export function unzip(archive: Buffer, limits: Limits): Buffer {
  const { data, method, checksum, size } = findMember(archive);
  if (size > limits.unpackedBytes) throw limitError("unpackedBytes", limits);
  const decode = DECODERS.get(method);
  if (!decode) return gunzip(framed(data, checksum, size), limits, "zip");
  const bytes = decode(data, limits);
  if (checksumOf(bytes) !== checksum) throw damaged("zip", "incorrect data check");
  return bytes;
}

function findMember(archive: Buffer): ZipMember {
  try {
    return readMember(archive, choose(listEntries(archive)));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new ModelError("archive", "The zip file is cut short or damaged.", { hint: FETCH_AGAIN });
  }
}

function listEntries(archive: Buffer): Entry[] {
  const end = archive.lastIndexOf(END_SIGNATURE, undefined, "latin1");
  if (end < 0) throw new RangeError("No directory");
  let at = archive.readUInt32LE(end + 16);
  if (at === SEE_ZIP64) at = Number(archive.readBigUInt64LE(archive.lastIndexOf(END_SIGNATURE_64, end, "latin1") + 48));
  const entries: Entry[] = [];
  while (archive.readUInt32LE(at) === ENTRY_SIGNATURE) {
    const nameEnd = at + 46 + archive.readUInt16LE(at + 28);
    entries.push({ name: archive.toString("utf8", at + 46, nameEnd), at });
    at = nameEnd + archive.readUInt16LE(at + 30) + archive.readUInt16LE(at + 32);
  }
  return entries;
}

function choose(entries: Entry[]): Entry {
  if (entries.some(({ name }) => name === "[Content_Types].xml" || name === "mimetype")) {
    throw new ModelError("unknown-format", "This is an office document, not a model.", {
      hint: "Save the model as plain text, in LP, MPS or JSON format.",
    });
  }
  const files = entries.filter(({ name }) => !/[/\\]$|^__MACOSX\/|(^|\/)(\.[^/]*|Thumbs\.db|desktop\.ini)$/.test(name));
  const models = files.filter(({ name }) => MODEL_ENDING.test(name));
  const candidates = models.length > 0 ? models : files;
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) throw new ModelError("empty", "The zip file is empty.");
  const names = candidates.slice(0, 3).map(({ name }) => quote(name));
  throw new ModelError("archive", `The zip file holds ${candidates.length} files, among them ${names.join(", ")}.`, {
    hint: "Put one model in each zip file.",
  });
}

function readMember(archive: Buffer, { name, at }: Entry): ZipMember {
  const method = archive.readUInt16LE(at + 10);
  const encrypted = (archive.readUInt16LE(at + 8) & 1) === 1;
  if (encrypted || (method !== DEFLATED && !DECODERS.has(method))) {
    const cause = encrypted ? "is encrypted" : `uses compression method ${method}`;
    throw new ModelError("archive", `${quote(name)} in the zip file ${cause}, which is not supported.`, {
      hint: "Unpack it, and send it plain or gzipped.",
    });
  }
  let wide = at + 46 + archive.readUInt16LE(at + 28);
  const extrasEnd = wide + archive.readUInt16LE(at + 30);
  while (wide < extrasEnd && archive.readUInt16LE(wide) !== 1) wide += 4 + archive.readUInt16LE(wide + 2);
  const [size, packedSize, header] = [24, 20, 42].map((field) => {
    const value = archive.readUInt32LE(at + field);
    if (value !== SEE_ZIP64) return value;
    wide += 8;
    return Number(archive.readBigUInt64LE(wide - 4));
  });
  const start = header + 30 + archive.readUInt16LE(header + 26) + archive.readUInt16LE(header + 28);
  if (start + packedSize > archive.length) throw new RangeError("The member runs past the end");
  const data = archive.subarray(start, start + packedSize);
  return { data, method, checksum: archive.readUInt32LE(at + 16), size };
}
