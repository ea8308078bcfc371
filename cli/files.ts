import { createReadStream, readFileSync, statSync } from "node:fs";
import { ModelError } from "../shared/model/errors.ts";
import { checkStoredSize } from "../shared/model/limits.ts";
import { FileError } from "./exit.ts";

/** The name that stands for standard input. */
const STANDARD_INPUT = "-";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EBUSY: "another program has it open",
  ENAMETOOLONG: "the name is too long",
};

/** Why a file operation failed, in words. */
export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** A pipe or device has no size to ask for, so it is counted as it comes. */
export async function readStream(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkStoredSize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The bytes of a file that the user named. One past the limit on size is refused unread. */
export async function readInput(path: string): Promise<Uint8Array> {
  try {
    if (path === STANDARD_INPUT) return await readStream(process.stdin);
    const stats = statSync(path);
    if (!stats.isFile()) return await readStream(createReadStream(path));
    checkStoredSize(stats.size);
    return readFileSync(path);
  } catch (error) {
    if (error instanceof ModelError) throw new FileError(path, error.toJSON());
    throw new FileError(path, { code: "unreadable", message: `The file cannot be read: ${causeOf(error)}.` });
  }
}
