import { expect, test } from "vitest";
import { modelOf, shifted } from "../../bench/verdicts/draft.ts";
import { enumerate } from "../../bench/verdicts/enumerate.ts";
import { disguise, generate } from "../../bench/verdicts/generate.ts";
import { settle } from "../../shared/solver/explain/certify/settle.ts";
import { perform } from "../../shared/solver/lp/highs.ts";
import { betterUnits } from "../../shared/solver/reformulate/units.ts";
import { read } from "../model/support.ts";

const CLAIMS = ["optimal", "infeasible", "unbounded", "unproved"] as const;
const never = () => false;
const model = (text) => read(`${text}\nEnd`).model;

test.each(["lp", "qp"] as const)(
  "whatever is claimed of a badly scaled %s, the verdict is the true one",
  async (family) => {
    for (let seed = 0; seed < 100; seed++) {
      const draft = disguise(generate(family, seed), seed, 9);
      const optimum = enumerate(draft);
      const scaled = modelOf(draft);
      const claim = { status: CLAIMS[seed % 4], gap: 0, units: betterUnits(scaled) };
      const { status, best, bound } = await perform(settle(scaled, claim, never));
      const truth = optimum === Infinity ? "infeasible" : optimum === -Infinity ? "unbounded" : "optimal";
      expect(status, `seed ${seed}`).toBe(truth);
      if (status !== "optimal") continue;
      for (const value of [best?.objective ?? NaN, bound])
        expect(value * shifted(1, -draft.power)).toBeCloseTo(optimum, 4);
    }
  },
);

test("an ordinary LP needs no HiGHS", () => {
  const text = "Maximize\n 3 x + 2 y\nSubject To\n a: x + y <= 4\n b: x <= 3";
  const step = settle(model(text), { status: "optimal", gap: 0, values: Float64Array.of(3, 1) }, never).next();
  expect(step).toMatchObject({ done: true, value: { status: "optimal", bound: -11 } });
});

test("a claim that there is no time to verify is weakened, with a warning", async () => {
  const open = model("Maximize\n x\nSubject To\n a: x - y <= 1");
  expect(await perform(settle(open, { status: "unbounded", gap: 0 }, () => true))).toMatchObject({
    status: "unproved",
    warning: expect.stringMatching(/seems to be unbounded.*no time/),
  });
});

test("an integer model is not unbounded on the search's word", async () => {
  const closed = model("Maximize\n x\nSubject To\n a: 1e-12 x <= 1\nGeneral\n x");
  expect(
    await perform(settle(closed, { status: "unbounded", gap: 0, values: Float64Array.of(1) }, never)),
  ).toMatchObject({
    status: "unproved",
    warning: expect.stringMatching(/no certificate/),
  });
});

test("an infeasible integer model has a certificate only if its relaxation is infeasible", async () => {
  const settled = (row) =>
    perform(settle(model(`Minimize\n x\nSubject To\n ${row}\nBinary\n x`), { status: "infeasible", gap: 0 }, never));
  expect(await settled("2 x = 3")).toMatchObject({ status: "infeasible", certificate: { kind: "infeasible" } });
  expect(await settled("2 x = 1")).toMatchObject({ status: "infeasible", certificate: undefined });
  expect(await settled("2 x = 2")).toMatchObject({ status: "unproved", best: { objective: 1 } });
});
