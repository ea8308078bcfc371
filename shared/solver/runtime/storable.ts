// Plain data with typed arrays, as bytes: the length of a JSON text, the text, then the arrays' contents.
// Every machine that Node runs Lambda functions on is little-endian, and the arrays are stored as they lie in memory.

const ARRAY_TYPES = { Uint8Array, Int32Array, Float64Array };
type ArrayName = keyof typeof ARRAY_TYPES;
const LENGTH_BYTES = 4;

/** What JSON cannot hold is written as an object with the one key `$`. */
type Tagged =
  | readonly ["undefined"]
  | readonly ["number", string]
  | readonly ["object", readonly (readonly [string, unknown])[]]
  | readonly [ArrayName, offset: number, bytes: number];

/** The pieces of the encoding, in order. */
export function encodeStorable(data: unknown): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const tag = (...tagged: Tagged) => ({ $: tagged });

  function pack(item: unknown): unknown {
    if (item === undefined) return tag("undefined");
    if (typeof item === "number" && !Number.isFinite(item)) return tag("number", String(item));
    if (typeof item !== "object" || item === null) return item;
    if (Array.isArray(item)) return item.map(pack);
    if (ArrayBuffer.isView(item)) {
      const name = (Object.keys(ARRAY_TYPES) as ArrayName[]).find((type) => item instanceof ARRAY_TYPES[type]);
      if (!name) throw new TypeError(`A ${item.constructor.name} cannot be stored.`);
      arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
      offset += item.byteLength;
      return tag(name, offset - item.byteLength, item.byteLength);
    }
    const entries = Object.entries(item).map(([key, value]) => [key, pack(value)] as const);
    return "$" in item ? tag("object", entries) : Object.fromEntries(entries);
  }

  const text = Buffer.from(JSON.stringify(pack(data)));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(text.length);
  return [length, text, ...arrays];
}

export function decodeStorable(bytes: Buffer): unknown {
  const arraysAt = LENGTH_BYTES + bytes.readUInt32LE();
  const objectOf = (entries: readonly (readonly [string, unknown])[]) =>
    Object.fromEntries(entries.map(([key, value]) => [key, unpack(value)]));

  function unpack(item: unknown): unknown {
    if (typeof item !== "object" || item === null) return item;
    if (Array.isArray(item)) return item.map(unpack);
    if (!("$" in item)) return objectOf(Object.entries(item));
    const tagged = item.$ as Tagged;
    if (tagged[0] === "undefined") return undefined;
    if (tagged[0] === "number") return Number(tagged[1]);
    if (tagged[0] === "object") return objectOf(tagged[1]);
    const [name, offset, length] = tagged;
    const copy = new Uint8Array(bytes.subarray(arraysAt + offset, arraysAt + offset + length));
    return new ARRAY_TYPES[name](copy.buffer);
  }

  return unpack(JSON.parse(bytes.toString("utf8", LENGTH_BYTES, arraysAt)));
}
