import { isUtf8 } from "node:buffer";
import { ModelError } from "../errors.ts";
import { checkStoredSize, type Limits, limitError } from "../limits.ts";
import { unpack } from "./unpack.ts";

const NEWLINE = 10;
/** Old DOS programs end a text file with this byte. */
const END_OF_FILE = 26;
/** What Windows-1252 has at 0x80 to 0x9F, where it differs from Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** How many bytes are looked at to tell UTF-16 with no byte-order mark. */
const SAMPLE_BYTES = 512;

/** Files that are sent by mistake, by their first bytes. */
const SIGNATURES: readonly (readonly [string, string, number?])[] = [
  ["\x5d\0\0", "an LZMA archive"],
  ["LZIP\x01", "an lzip archive"],
  ["\x04\x22\x4d\x18", "an LZ4 archive"],
  ["\x1f\x9d", "an archive from Unix compress"],
  ["7z\xbc\xaf", "a 7-Zip archive"],
  ["Rar!", "a RAR archive"],
  ["ustar", "a tar archive", 257],
  ["%PDF", "a PDF document"],
  ["{\\rtf", "a rich-text (RTF) document"],
  ["\xd0\xcf\x11\xe0", "an office document"],
  ["\x89PNG", "an image"],
  ["\xff\xd8\xff", "an image"],
  ["\xff\xfe\0\0", "UTF-32 text"],
  ["\0\0\xfe\xff", "UTF-32 text"],
];

/** A stored file as UTF-8 text that has no byte-order mark and ends in a newline, which scanners stop at. */
export function toText(stored: Uint8Array, limits: Limits): Buffer {
  checkStoredSize(stored.length, limits);
  const bytes = unpack(Buffer.from(stored.buffer, stored.byteOffset, stored.length), limits);
  const head = bytes.toString("latin1", 0, SAMPLE_BYTES);
  for (const [signature, kind, at] of SIGNATURES) {
    if (head.startsWith(signature, at) && (at === undefined || head.includes("\0"))) throw notText(`This is ${kind}.`);
  }
  const text = unfenced(trim(head.includes("\0") ? fromUtf16(bytes, limits) : bytes));
  const zero = text.indexOf(0);
  if (zero >= 0) throw notText(`The file holds binary data, not text: byte ${zero + 1} is a NUL.`);
  const utf8 = isUtf8(text) ? text : fromWindows1252(text, limits);
  return utf8[utf8.length - 1] === NEWLINE ? utf8 : Buffer.concat([utf8, Buffer.of(NEWLINE)]);
}

function notText(message: string): ModelError {
  return new ModelError("encoding", message, {
    hint: "Send plain text in UTF-8, as it is or packed with gzip, bzip2, xz, zstd or zip.",
  });
}

function trim(bytes: Buffer): Buffer {
  let start = 0;
  let end = bytes.length;
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
  while (end > start && (bytes[end - 1] === 0 || bytes[end - 1] === END_OF_FILE)) end--;
  return bytes.subarray(start, end);
}

/** Without the Markdown fence that text copied from a chat or a README has around it. Lines keep their numbers. */
function unfenced(bytes: Buffer): Buffer {
  const opening = /^```\w*(?=[\r\n])/.exec(bytes.toString("latin1", 0, 32));
  if (!opening) return bytes;
  const isClosed = /[\r\n]```\s*$/.test(bytes.subarray(-32).toString("latin1"));
  return bytes.subarray(opening[0].length, isClosed ? bytes.lastIndexOf("```") : undefined);
}

/** Decodes UTF-16, known by its mark or by zeros in every other byte. Anything else is left as it is. */
function fromUtf16(bytes: Buffer, limits: Limits): Buffer {
  const zeros = [0, 0];
  const sample = Math.min(bytes.length, SAMPLE_BYTES);
  for (let at = 0; at < sample; at++) if (bytes[at] === 0) zeros[at % 2]++;
  const marked = bytes[0] + bytes[1] === 0xff + 0xfe;
  if (!marked && Math.abs(zeros[0] - zeros[1]) < sample / 4) return bytes;
  if (bytes.length > limits.decodedBytes) throw limitError("decodedBytes", limits);
  const bigEndian = marked ? bytes[0] === 0xfe : zeros[0] > zeros[1];
  const pairs = bytes.subarray(0, bytes.length & ~1);
  return Buffer.from((bigEndian ? Buffer.from(pairs).swap16() : pairs).toString("utf16le"));
}

/** Whatever is valid UTF-8 stays, so that one stray byte, or a line pasted from elsewhere, changes no other name. */
function fromWindows1252(bytes: Buffer, limits: Limits): Buffer {
  if (bytes.length > limits.decodedBytes) throw limitError("decodedBytes", limits);
  const upperHalf = Array.from({ length: 128 }, (_, k) => Buffer.from(WINDOWS_1252[k] ?? String.fromCharCode(128 + k)));
  const text = Buffer.allocUnsafe(3 * bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; ) {
    const end = at + sequenceLength(bytes, at);
    if (end === at) for (const byte of upperHalf[bytes[at++] - 128]) text[length++] = byte;
    else while (at < end) text[length++] = bytes[at++];
  }
  return text.subarray(0, length);
}

/** The length of the UTF-8 character that starts here, or zero where none does. */
function sequenceLength(bytes: Buffer, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  return lead >= 0xc2 && (bytes[at + 1] & 0xc0) === 0x80 && isUtf8(bytes.subarray(at, at + length)) ? length : 0;
}
