import { expect, test } from "vitest";
import { readModel } from "../../shared/model/read.ts";
import { extended, rowOf } from "../../shared/solver/core/extend.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { Context } from "../../shared/solver/core/subsolver.ts";
import { rootOf } from "../../shared/solver/lp/root/entrant.ts";
import { Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { Crew } from "../../shared/solver/portfolio/crew/crew.ts";
import { Echo } from "../../shared/solver/portfolio/crew/echo.ts";
import { methodsOf, racersOf } from "../../shared/solver/portfolio/crew/racers.ts";
import { firstRuleOf } from "../../shared/solver/portfolio/crew/roles.ts";
import { SharedRoot } from "../../shared/solver/portfolio/crew/shared-root.ts";
import { portfolio } from "../../shared/solver/portfolio/stages.ts";
import { relaxationOf } from "../../shared/solver/reformulate/formulation.ts";
import { decodeLetter, encodeLetter } from "../../shared/solver/runtime/letters.ts";
import { recordingStore } from "../solver/recording-search.ts";

/** A knapsack that is large enough for its relaxation to be shared out. */
function knapsack() {
  const random = new Random(1);
  const names = Array.from({ length: 200 }, (_, j) => `x${j}`);
  const sum = () => names.map((name) => `${1 + random.below(50)} ${name}`).join(" + ");
  const rows = names.slice(0, 60).map(() => ` ${sum()} <= 1000`);
  const text = `Maximize\n ${sum()}\nSubject To\n${rows.join("\n")}\nBinary\n ${names.join(" ")}\nEnd\n`;
  return relaxationOf(readModel(Buffer.from(text)).model);
}
const problem = knapsack();

function optimumOf(subject) {
  const simplex = new Simplex(subject);
  expect(simplex.solve()).toBe("optimal");
  const root = rootOf(simplex);
  simplex.release();
  return root;
}

function storeOf(worker) {
  const { store } = recordingStore(problem);
  Object.assign(store.settings, { worker });
  return store;
}

function memberOf(worker, workers = 4) {
  const store = storeOf(worker);
  const root = new SharedRoot(Object.assign(new Crew(workers, () => {}), { plan: {} }), store);
  const context = Object.assign(new Context(store, portfolio), { until: Infinity });
  const subsolvers = [root.racing(context), root.adopting(context)];
  const ready = () => subsolvers.find((subsolver) => subsolver.share() > 0);
  return {
    store,
    work() {
      for (let next = ready(); next; next = ready()) next.run();
    },
    tell(other) {
      const { marks: _marks, ...news } = root.news();
      const bulletin = { worker, problem: "", covers: [], ...news };
      other.hear(decodeLetter(encodeLetter({ kind: "bulletin", bulletin })).bulletin);
    },
    hear(bulletin) {
      root.hear(bulletin);
      root.attend();
    },
  };
}

test.each([1, 2])("a worker waits for the relaxation, and takes the basis of racer %i without a pivot", (worker) => {
  const [racer, waiter] = [memberOf(worker), memberOf(3)];
  waiter.work();
  expect(waiter.store.relaxation.milliseconds).toBe(0);
  racer.work();
  racer.tell(waiter);
  waiter.work();
  expect(waiter.store.root.objective).toBeCloseTo(optimumOf(problem).objective, 6);
  expect(waiter.store.settings.counts.lpIterations).toBe(0);
});

test("of two workers, the first takes the basis that the second has won", () => {
  const [first, second] = [memberOf(0, 2), memberOf(1, 2)];
  second.work();
  second.tell(first);
  first.work();
  expect(first.store.root.objective).toBeCloseTo(optimumOf(problem).objective, 6);
  expect(first.store.settings.counts.lpIterations).toBe(0);
});

test.each([2, 3, 4, 32])(
  "of %i workers, one takes each method that the first leaves, and each first rule",
  (workers) => {
    const all = Array.from({ length: workers }, (_, worker) => worker);
    const methods = racersOf(workers).flatMap((worker) => methodsOf(worker, workers));
    expect(methods.sort()).toEqual(["barrier", "first-order"]);
    expect(all.map((worker) => firstRuleOf(worker, true)).sort((a, b) => a - b)).toEqual(all);
  },
);

test("the first worker's cuts reach another as they are", () => {
  const [first, other] = [memberOf(0), memberOf(3)];
  first.work();
  first.tell(other);
  other.work();
  const used = [...first.store.root.values.keys()].filter((j) => first.store.root.values[j] > 0.5);
  const rows = [used.slice(0, 3), used.slice(2, 6)].map((columns) =>
    rowOf(
      -Infinity,
      columns.map((j) => [j, 1]),
      1,
    ),
  );
  first.store.root = optimumOf(extended(problem, rows));
  first.tell(other);
  expect(other.store.root).toEqual(first.store.root);
  expect(other.store.root.problem.rows).toBe(problem.rows + 2);
});

test("a worker takes up the subsolver that pays another, and only that", () => {
  const turns = [];
  const [finder, hearer] = [storeOf(1), storeOf(2)];
  const echoes = [finder, hearer].map((store) => {
    const echo = new Echo(store);
    for (const name of ["idle", "paying"]) echo.add({ name, share: () => 1, run: () => turns.push(name) });
    return echo;
  });
  Object.assign(finder, { gains: 1, payoffs: { idle: { gain: 0, spent: 5 }, paying: { gain: 0.1, spent: 5 } } });
  expect([echoes[0].tip(), echoes[1].share()]).toEqual([undefined, 0]);
  echoes[1].hear(echoes[0].tip());
  expect(echoes[1].share()).toBeGreaterThan(0);
  for (let turn = 0; turn < 5; turn++) echoes[1].run();
  expect(turns).toEqual(Array(5).fill("paying"));
});
