// How long the model builder takes over a million non-zeros, in models of three shapes.
import { createRequire } from "node:module";
import type { ModelBuilder } from "../shared/index.ts";
import { machine } from "./machine.ts";

// As it is shipped: run from source, each closure would pay for keeping its name.
const library: typeof import("../shared/index.ts") = createRequire(import.meta.url)("../dist/lib/index.cjs");
const { createModel, read, sum } = library;

const RUNS = 5;

const range = (count: number) => Array.from({ length: count }, (_, k) => k);

/** Each variable is in two rows. */
function transport(model: ModelBuilder): void {
  const [plants, shops] = [range(500), range(1000)];
  const ship = model.variables("ship", plants, shops);
  model.minimize(sum(plants, shops, (plant, shop) => ship.at(plant, shop).times(1 + ((plant * shop) % 7))));
  model.constraints("supply", plants, (plant) => sum(shops, (shop) => ship.at(plant, shop)).atMost(30));
  model.constraints("demand", shops, (shop) => sum(plants, (plant) => ship.at(plant, shop)).atLeast(10));
}

/** Few names, and long rows. */
function dense(model: ModelBuilder): void {
  const [items, resources] = [range(2000), range(500)];
  const take = model.variables("take", items, { type: "binary" });
  model.maximize(sum(take));
  model.constraints("room", resources, (resource) =>
    sum(items, (item) => take.at(item).times(1 + ((item + resource) % 9))).atMost(900),
  );
}

/** Short rows, and about as many names as non-zeros. */
function stocks(model: ModelBuilder): void {
  const [products, weeks] = [range(6667).map((k) => `p${k}`), range(50)];
  const make = model.variables("make", products, weeks, { upper: 20 });
  const stock = model.variables("stock", products, [-1, ...weeks]);
  model.minimize(sum(stock));
  model.constraints("balance", products, weeks, (product, week) =>
    stock
      .at(product, week - 1)
      .plus(make.at(product, week))
      .minus(stock.at(product, week))
      .equals(week % 13),
  );
}

console.log(`${machine()}\nCPU seconds to build a model and check it as solve does, the median of ${RUNS} runs.`);
const table = [transport, dense, stocks].map((fill) => {
  const runs = range(RUNS).map(() => {
    const began = process.cpuUsage();
    const builder = createModel();
    fill(builder);
    const { cost, rowNames, matrix } = read(builder).model;
    const { user, system } = process.cpuUsage(began);
    const seconds = Math.round((user + system) / 1e4) / 100;
    return { model: fill.name, variables: cost.length, rows: rowNames.length, nonzeros: matrix.value.length, seconds };
  });
  return runs.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1];
});
console.table(table);
