import fc from "fast-check";
import { expect, test } from "vitest";
import { magnitudesOf } from "../../shared/model/magnitudes.ts";

test("the magnitudes enclose the finite non-zeros, within a factor of two", () => {
  const arrays = fc.array(fc.oneof(fc.double({ min: -1e300, max: 1e300 }), fc.constantFrom(0, -0, 1, -Infinity)));
  for (const numbers of fc.sample(arrays, { seed: 1, numRuns: 500 })) {
    const values = Float64Array.from([1e305, ...numbers]).subarray(1);
    const sizes = numbers.map(Math.abs).filter((size) => size > 0 && size < Infinity);
    const { least, most } = magnitudesOf(values);
    if (sizes.length === 0) expect([least, most]).toEqual([Infinity, 0]);
    else if (Math.min(...sizes) < 2 ** -1022) {
      expect(least).toBe(Number.MIN_VALUE);
      expect(most).toBeGreaterThan(Math.max(...sizes));
    } else {
      const ratios = [Math.min(...sizes) / least, (2 * Math.max(...sizes)) / most];
      expect(ratios.map(Math.floor)).toEqual([1, 1]);
    }
  }
});
