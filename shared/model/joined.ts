/** A new array of the first one's kind. */
export function joined<T extends Float64Array | Int32Array | Uint8Array>(head: T, tail: ArrayLike<number>): T {
  const whole = new (head.constructor as new (length: number) => T)(head.length + tail.length);
  whole.set(head);
  whole.set(tail, head.length);
  return whole;
}
