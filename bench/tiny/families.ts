// Random tiny models of the kinds that programs solve in a loop. Every one has an optimum.

export interface Column {
  readonly cost: number;
  readonly type: "continuous" | "integer" | "binary";
  readonly upper?: number;
}

export interface Row {
  readonly terms: readonly (readonly [column: number, value: number])[];
  readonly lower?: number;
  readonly upper?: number;
}

export interface Drawn {
  readonly sense: "minimize" | "maximize";
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
}

let state = 1;
function draw(least: number, most: number): number {
  state = (state * 48271) % 2147483647;
  return least + (state % (most - least + 1));
}

function list<T>(length: number, item: (k: number) => T): T[] {
  const items: T[] = [];
  for (let k = 0; k < length; k++) items.push(item(k));
  return items;
}

const dense = (columns: number, least: number, most: number) => list(columns, (j) => [j, draw(least, most)] as const);
/** The sum of so many columns, `stride` apart. */
const line = (count: number, first: number, stride: number) => list(count, (k) => [first + k * stride, 1] as const);

/** The most profit from limited resources. */
function mix(products: number, resources: number, type: Column["type"]): Drawn {
  const rows = list(resources, () => ({ terms: dense(products, 1, 20), upper: draw(50, 150) }));
  return { sense: "maximize", columns: list(products, () => ({ cost: draw(5, 50), type, upper: 10 })), rows };
}

function diet(foods: number, nutrients: number): Drawn {
  const rows = list(nutrients, () => ({ terms: dense(foods, 1, 90), lower: draw(200, 900) }));
  return { sense: "minimize", columns: list(foods, () => ({ cost: draw(20, 400) / 100, type: "continuous" })), rows };
}

function transport(plants: number, markets: number): Drawn {
  const supplies = list(plants, (i) => ({ terms: line(markets, i * markets, 1), upper: draw(50, 90) }));
  const demands = list(markets, (k) => ({ terms: line(plants, k, markets), lower: draw(10, 40) }));
  const columns = list<Column>(plants * markets, () => ({ cost: draw(1, 30), type: "continuous" }));
  return { sense: "minimize", columns, rows: [...supplies, ...demands] };
}

function knapsack(items: number, limits: number): Drawn {
  const rows = list(limits, () => ({ terms: dense(items, 5, 60), upper: draw(10 * items, 16 * items) }));
  return { sense: "maximize", columns: list(items, () => ({ cost: draw(10, 100), type: "binary" })), rows };
}

function assignment(size: number): Drawn {
  const once = (terms: Row["terms"]) => ({ terms, lower: 1, upper: 1 });
  const rows = [...list(size, (i) => once(line(size, i * size, 1))), ...list(size, (k) => once(line(size, k, size)))];
  return { sense: "minimize", columns: list(size * size, () => ({ cost: draw(1, 50), type: "binary" })), rows };
}

function cover(sets: number, elements: number): Drawn {
  const rows = list(elements, (i) => ({
    terms: line(sets, 0, 1).filter(([j]) => j === i % sets || draw(1, 5) === 1),
    lower: 1,
  }));
  return { sense: "minimize", columns: list(sets, () => ({ cost: draw(5, 15), type: "binary" })), rows };
}

/** Which depots to open, at a fixed charge, and what each sends to each customer. */
function depots(sites: number, customers: number): Drawn {
  const flows = list<Column>(sites * customers, () => ({ cost: draw(1, 12), type: "continuous" }));
  const opened = list<Column>(sites, () => ({ cost: draw(80, 250), type: "binary" }));
  const capacities = list<Row>(sites, (i) => ({
    terms: [...line(customers, i * customers, 1), [flows.length + i, -draw(50, 110)]],
    upper: 0,
  }));
  const demands = list(customers, (k) => ({ terms: line(sites, k, customers), lower: draw(10, 30) }));
  return { sense: "minimize", columns: [...flows, ...opened], rows: [...capacities, ...demands] };
}

/** Which suppliers to order from, each at a fixed charge and under a big M. */
function suppliers(count: number): Drawn {
  const amounts = list<Column>(count, () => ({ cost: draw(1, 10), type: "continuous", upper: draw(20, 60) }));
  const used = list<Column>(count, () => ({ cost: draw(50, 200), type: "binary" }));
  const links = list<Row>(count, (j) => ({ terms: [...line(1, j, 1), [count + j, -1e4]], upper: 0 }));
  const demand = { terms: line(count, 0, 1), lower: draw(10 * count, 17 * count) };
  return { sense: "minimize", columns: [...amounts, ...used], rows: [demand, ...links] };
}

/** When to set a machine up, under a big M, and how much to keep in stock. */
function lots(periods: number): Drawn {
  const columns = list<Column[]>(periods, () => [
    { cost: draw(2, 5), type: "continuous" },
    { cost: draw(5, 20) / 10, type: "continuous" },
    { cost: draw(50, 200), type: "binary" },
  ]);
  const rows = list<Row[]>(periods, (t) => {
    const [made, kept, setUp, demand] = [3 * t, 3 * t + 1, 3 * t + 2, draw(10, 60)];
    const inflow = t === 0 ? line(1, made, 1) : line(2, made, -2);
    return [
      { terms: [...inflow, [kept, -1]], lower: demand, upper: demand },
      { terms: [...line(1, made, 1), [setUp, -1000]], upper: 0 },
    ];
  });
  return { sense: "minimize", columns: columns.flat(), rows: rows.flat() };
}

export const FAMILIES: Record<string, () => Drawn> = {
  "mix-2": () => mix(2, 3, "continuous"),
  "mix-10": () => mix(10, 5, "continuous"),
  "diet-20": () => diet(20, 12),
  "transport-30": () => transport(5, 6),
  "whole-mix-3": () => mix(3, 2, "integer"),
  "whole-mix-10": () => mix(10, 5, "integer"),
  "knapsack-25": () => knapsack(25, 1),
  "knapsacks-15": () => knapsack(15, 3),
  "assignment-25": () => assignment(5),
  "cover-20": () => cover(20, 20),
  "depots-28": () => depots(4, 6),
  "suppliers-30": () => suppliers(15),
  "lots-24": () => lots(8),
};
