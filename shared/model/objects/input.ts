// Tells apart the forms in which a program may pass a model.
import type { Warning } from "../errors.ts";
import type { Model } from "../model.ts";
import { admitModel, hasArrays } from "./arrays.ts";

/** The method by which a builder gives its model. Each bundle has its own classes, but they share this symbol. */
export const TO_MODEL: unique symbol = Symbol.for("superbasic.toModel");

/** The checked model, where the input is a builder or has a model's arrays. Throws `ModelError`. */
export function readyModel(input: unknown): { model: Model; warnings: Warning[] } | undefined {
  if (hasArrays(input)) return admitModel(input);
  return (input as { [TO_MODEL]?: () => ReturnType<typeof admitModel> } | null | undefined)?.[TO_MODEL]?.();
}

/** The bytes of a file that is passed as text or as binary data. */
export function contentsOf(input: unknown): Uint8Array | undefined {
  if (typeof input === "string") return Buffer.from(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  return input instanceof ArrayBuffer ? new Uint8Array(input) : undefined;
}
