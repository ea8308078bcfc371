import { S3Store } from "../../../node_modules/fauxqs/dist/s3/s3Store.js";

type Listing = ReturnType<S3Store["listObjects"]>;
type StoredObject = ReturnType<S3Store["getObject"]>;

export interface ObjectWrite {
  readonly bucket: string;
  readonly key: string;
  readonly body: Buffer;
  readonly etag: string;
}

/** One character a byte, so that comparing strings gives S3's order: that of their UTF-8. */
const toBytes = (key: string): string => Buffer.from(key).toString("latin1");
const toKey = (bytes: string): string => Buffer.from(bytes, "latin1").toString();

/** Sorts after every byte. */
const END = "\u0100";

function firstAtLeast(sorted: readonly string[], wanted: string): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * fauxqs sorts a whole bucket by locale for each listing, and then pages by code unit, which loses keys.
 * This store keeps the keys in S3's order, and tells of each write.
 */
export class ObjectStore extends S3Store {
  readonly #sortedKeys = new Map<string, string[]>();
  readonly #onWrite: (write: ObjectWrite) => void;

  constructor(onWrite: (write: ObjectWrite) => void) {
    super();
    this.#onWrite = onWrite;
  }

  override putObject(...parameters: Parameters<S3Store["putObject"]>): StoredObject {
    return this.#added(parameters[0], super.putObject(...parameters));
  }

  override completeMultipartUpload(...parameters: Parameters<S3Store["completeMultipartUpload"]>): StoredObject {
    const bucket = this.getMultipartUpload(parameters[0])?.bucket ?? "";
    return this.#added(bucket, super.completeMultipartUpload(...parameters));
  }

  override deleteObject(bucket: string, key: string): void {
    const keys = this.#keys(bucket);
    if (this.peekObject(bucket, key)) keys.splice(firstAtLeast(keys, toBytes(key)), 1);
    super.deleteObject(bucket, key);
  }

  override listObjects(bucket: string, options: Parameters<S3Store["listObjects"]>[1] = {}): Listing {
    if (!this.hasBucket(bucket)) return super.listObjects(bucket);
    const keys = this.#keys(bucket);
    const prefix = toBytes(options.prefix ?? "");
    const delimiter = toBytes(options.delimiter ?? "");
    const after = toBytes(options.startAfter ?? options.marker ?? "");
    const objects: StoredObject[] = [];
    const commonPrefixes: string[] = [];
    let prefixesBeforeLastObject = 0;
    let at = Math.max(firstAtLeast(keys, prefix), firstAtLeast(keys, `${after}\0`));
    while (keys[at]?.startsWith(prefix)) {
      if (objects.length + commonPrefixes.length >= (options.maxKeys ?? 1000)) {
        // The next page begins after this page's last object, if it has one.
        if (objects.length > 0) commonPrefixes.length = prefixesBeforeLastObject;
        return { objects, commonPrefixes, isTruncated: true };
      }
      const cut = delimiter ? keys[at].indexOf(delimiter, prefix.length) : -1;
      if (cut < 0) {
        objects.push(this.headObject(bucket, toKey(keys[at++])));
        prefixesBeforeLastObject = commonPrefixes.length;
      } else {
        const folder = keys[at].slice(0, cut + delimiter.length);
        if (folder > after) commonPrefixes.push(toKey(folder));
        at = firstAtLeast(keys, folder + END);
      }
    }
    return { objects, commonPrefixes, isTruncated: false };
  }

  #keys(bucket: string): string[] {
    if (!this.#sortedKeys.has(bucket)) this.#sortedKeys.set(bucket, []);
    return this.#sortedKeys.get(bucket) as string[];
  }

  #added(bucket: string, object: StoredObject): StoredObject {
    const keys = this.#keys(bucket);
    const bytes = toBytes(object.key);
    const at = firstAtLeast(keys, bytes);
    if (keys[at] !== bytes) keys.splice(at, 0, bytes);
    this.#onWrite({ bucket, key: object.key, body: object.body, etag: object.etag });
    return object;
  }
}
