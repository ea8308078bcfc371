// Mutations of a file.
import fc from "fast-check";

const PIECES = [
  ..."\n\r\t :;,.+-*/^()[]{}<>=\"'\\$#0e\0",
  ..."1e999 9e19 -9e19 1e-320 -inf 0x1p-3 -> :: /* End ENDATA RHS SOS Bounds int free S1 QUADOBJ ≤ é null".split(" "),
];
/** Enough for work that grows with the square of a run's length to show as a hang. */
const LONG_RUN = 250_000;

const place = fc.noBias(fc.nat(99_999));

/** A file with a few bytes dropped, repeated, replaced or put in, or with its end cut off. */
export function damaged(samples: readonly Uint8Array[]): fc.Arbitrary<Buffer> {
  const piece = fc.oneof(
    fc.constantFrom(...PIECES).map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 2 }),
  );
  const edit = fc.record({ at: place, skip: fc.constantFrom(0, 0, 1, 1, 2, 5, 30, -5, -40, 9999), piece });
  return fc
    .tuple(fc.noBias(fc.constantFrom(...samples)), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([sample, edits]) =>
      edits.reduce<Buffer>((bytes, { at, skip, piece }) => {
        const cut = at % (bytes.length + 1);
        return Buffer.concat([bytes.subarray(0, cut), piece, bytes.subarray(Math.max(0, cut + skip))]);
      }, Buffer.from(sample)),
    );
}

/** A text with a few of its words or lines dropped, or replaced by others. Far more of these are still read. */
export function reworded(samples: readonly Uint8Array[]): fc.Arbitrary<Buffer> {
  const edit = fc.record({
    unit: fc.constantFrom(/(?<=\n)/, /(?<=\s)(?=\S)/, /([\w.]+)/),
    at: place,
    from: place,
    piece: fc.option(fc.constantFrom("", ...PIECES), { freq: 2 }),
    keeps: fc.boolean(),
  });
  return fc
    .tuple(fc.noBias(fc.constantFrom(...samples)), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([sample, edits]) => {
      const text = edits.reduce((text, { unit, at, from, piece, keeps }) => {
        const parts = text.split(unit);
        return parts.toSpliced(at % parts.length, keeps ? 0 : 1, piece ?? parts[from % parts.length]).join("");
      }, Buffer.from(sample).toString());
      return Buffer.from(text);
    });
}

/** A text with some of its numbers replaced by awkward ones. */
export function renumbered(samples: readonly Uint8Array[]): fc.Arbitrary<Buffer> {
  const number = fc.constantFrom(..."0 -0 1 -1 0.5 9e19 -9e19 1e20 -1e30 1e308 1e999 1e-320 inf -inf".split(" "));
  const edits = fc.array(fc.tuple(place, number), { minLength: 1, maxLength: 6 });
  return fc.tuple(fc.noBias(fc.constantFrom(...samples)), edits).map(([sample, edits]) => {
    const parts = Buffer.from(sample)
      .toString()
      .split(/(?<![\w.])(\d[\d.]*)/);
    // The numbers have the odd places.
    for (const [at, number] of edits) parts[1 + 2 * (at % (parts.length >> 1 || 1))] = number;
    return Buffer.from(parts.join(""));
  });
}

/** A file in which a few bytes, or a line, are repeated many times over. */
export function stretched(samples: readonly Uint8Array[]): fc.Arbitrary<Buffer> {
  const length = fc.noBias(fc.constantFrom(1, 1, 2, 3, 4, 6, "line" as const));
  return fc.tuple(fc.noBias(fc.constantFrom(...samples)), place, length).map(([sample, at, length]) => {
    const bytes = Buffer.from(sample);
    const within = at % (bytes.length + 1);
    const start = length === "line" ? bytes.lastIndexOf("\n", within) + 1 : within;
    const run = bytes.subarray(start, length === "line" ? bytes.indexOf("\n", start) + 1 : start + length);
    const filled =
      run.length === 0 ? run : Buffer.alloc(run.length * Math.ceil((2 * LONG_RUN) / (1 + run.length)), run);
    return Buffer.concat([bytes.subarray(0, start), filled, bytes.subarray(start)]);
  });
}
