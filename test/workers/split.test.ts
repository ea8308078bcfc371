import { describe, expect, test } from "vitest";
import { readModel } from "../../shared/model/read.ts";
import { parseOptions } from "../../shared/solver/core/options.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { decodeLetter, encodeLetter } from "../../shared/solver/runtime/letters.ts";
import { startIntegerize, startRelax } from "../../shared/solver/runtime/run.ts";
import { decodeSnapshot, encodeSnapshot } from "../../shared/solver/runtime/snapshot.ts";
import { Covers } from "../../shared/solver/tree/split/covers.ts";
import { splitModel } from "../support/job-models.ts";
import { NO_DELAYS, simulate } from "../support/simulation.ts";

describe("covers", () => {
  const CUTOFF = 10;
  const judge = { isFinished: (bound) => bound >= CUTOFF, isAbandoned: () => false };
  const part = (changes, bound) => ({ changes, bound });
  const cover = (subtree, holder, beat, more) => {
    return { subtree, holder, beat, attempt: 0, closed: CUTOFF, given: [], kept: [], ...more };
  };
  const earlier = [
    cover("", 0, 1, { given: [part("2=1;", 3)], kept: [part("3=0;", 2)] }),
    cover("2=1;", 1, 1, { kept: [part("", 4)] }),
  ];
  const needed = [
    cover("", 0, 2, { given: [part("2=1;", 3), part("3=0;4=1;", 5)] }),
    cover("2=1;", 1, 2, { given: [part("6=1;", 6)] }),
    cover("2=1;6=1;", 2, 1),
    cover("3=0;4=1;", 2, 1),
  ];

  function boundOf(heard, random) {
    const covers = new Covers();
    const order = Int32Array.from([...heard.keys(), ...heard.keys()]);
    random.shuffle(order);
    for (const k of order) {
      covers.add(heard[k]);
      covers.survey(judge);
    }
    return covers.survey(judge).bound;
  }

  test("prove the whole in any order and repeated, and never with one missing", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 50; trial++) {
      expect(boundOf([...earlier, ...needed], random)).toBe(CUTOFF);
      const bounds = needed.map((_, lost) => boundOf([...earlier, ...needed.toSpliced(lost, 1)], random));
      expect(bounds).toEqual([2, 4, 6, 5]);
    }
  });

  test("count a part as finished where it lies within a finished subtree of another attempt", () => {
    const heard = [cover("", 0, 1, { given: [part("2=1;4=1;", 3)] }), cover("2=1;", 1, 1)];
    expect(boundOf(heard, new Random(1))).toBe(CUTOFF);
  });

  test("offer what was handed out, and what a dead holder had kept", () => {
    const covers = new Covers();
    covers.add(earlier[0]);
    const waiting = (by) => covers.survey(by).waiting.map(({ subtree }) => subtree);
    expect(waiting(judge)).toEqual(["2=1;"]);
    covers.add(earlier[1]);
    expect(waiting(judge)).toEqual([]);
    expect(waiting({ ...judge, isAbandoned: () => true })).toEqual(["2=1;", "3=0;"]);
  });
});

test("simulated workers prove the optimum, though subtrees are lost, late and repeated, and workers die", async () => {
  const totals = { subtrees: 0, deaths: 0 };
  for (const [seed, deaths] of [
    [1, [Infinity, 900]],
    [2, [900]],
  ]) {
    const { text, optimum } = splitModel(seed);
    const faults = { random: new Random(seed), lost: 0.1, repeated: 0.3, late: 150, deaths };
    const options = parseOptions({ workers: 3, gap: 0, timeLimit: 100 });
    const { result, ...counts } = await simulate(readModel(Buffer.from(text)).model, options, NO_DELAYS, { faults });
    expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(optimum, 5) });
    for (const name of Object.keys(totals)) totals[name] += counts[name];
  }
  expect(Math.min(totals.subtrees, totals.deaths)).toBeGreaterThan(0);
}, 120_000);

test("a later invocation goes on with the subtrees that the last one left open", async () => {
  const { text, optimum } = splitModel(3);
  const options = parseOptions({ gap: 0, timeLimit: 1000 });
  const { snapshot } = await startRelax({ name: "split", bytes: Buffer.from(text), options }).done;
  const limited = encodeSnapshot({ ...decodeSnapshot(snapshot), options: { ...options, workLimit: 0.8 } });
  const letters = [];
  const onLetter = (letter) => letters.push(decodeLetter(encodeLetter(letter)));
  const from = await startIntegerize({ snapshot: limited, worker: 0, maxSeconds: 500 }, { onLetter }).done;
  expect(from.stop).toBe("work-limit");
  const left = letters.splice(0).slice(-1);
  const open = left[0].bulletin.covers[0].kept.map(({ changes }) => changes);
  expect(open).not.toContain("");

  const result = await startIntegerize({ snapshot, worker: 0, from, letters: left }, { onLetter }).done;
  expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(optimum, 5) });
  const taken = letters.flatMap(({ bulletin }) => bulletin.covers.map(({ subtree }) => subtree));
  expect(new Set(taken)).toEqual(new Set(["", ...open]));
}, 120_000);

test("a letter that is damaged, or of another version, is left aside", () => {
  const bytes = Buffer.from(encodeLetter({ kind: "subtrees", subtrees: [] }));
  expect(decodeLetter(bytes)).toEqual({ kind: "subtrees", subtrees: [] });
  expect(decodeLetter(bytes.subarray(0, 20))).toBeUndefined();
  const newer = bytes.toString("latin1").replace('"version":1', '"version":9');
  expect(decodeLetter(Buffer.from(newer, "latin1"))).toBeUndefined();
});
