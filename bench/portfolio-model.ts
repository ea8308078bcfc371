import type { Model } from "../shared/model/model.ts";
import { Triplets } from "../shared/model/triplets.ts";
import { Random } from "../shared/solver/core/random.ts";

export const ASSETS = 500;
export const HELD = 25;
export const LEAST_WEIGHT = 0.01;
export const MOST_WEIGHT = 0.1;
const FACTORS = 10;
/** How much return counts against variance, by seed in turn: from the least-variance portfolio to a bold one. */
const APPETITES = [0, 0.01, 0.05, 0.2];

/**
 * Minimise variance less `appetite` times return, fully invested. Columns are the weights, then whether each asset is
 * held. Row 0 is the budget and row 1 the limit on holdings.
 */
export function portfolioModel(seed: number): Model {
  const random = new Random(seed);
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  const rounded = (value: number): number => Number(value.toPrecision(8));
  // Every second round of appetites has a market factor, to which all assets are exposed.
  const market = Math.floor(seed / APPETITES.length) % 2;
  const assets = Array.from({ length: ASSETS }, () => ({
    loadings: Array.from({ length: FACTORS }, (_, k) => 0.05 * normal() + (k === 0 ? 0.15 * market : 0)),
    ownVariance: (0.1 + 0.2 * random.next()) ** 2,
    meanReturn: 0.08 + 0.04 * normal(),
  }));
  const quadratic = new Triplets();
  const entries = new Triplets();
  const cost = new Float64Array(2 * ASSETS);
  for (const [j, asset] of assets.entries()) {
    for (const [i, other] of assets.entries()) {
      const shared = asset.loadings.reduce((sum, loading, k) => sum + loading * other.loadings[k], 0);
      quadratic.add(i, j, rounded(2 * (shared + (i === j ? asset.ownVariance : 0))));
    }
    cost[j] = rounded(-APPETITES[seed % APPETITES.length] * asset.meanReturn);
    entries.add(0, j, 1);
    entries.add(1, ASSETS + j, 1);
    for (const [side, weight] of [MOST_WEIGHT, LEAST_WEIGHT].entries()) {
      entries.add(2 + 2 * j + side, j, 1);
      entries.add(2 + 2 * j + side, ASSETS + j, -weight);
    }
  }
  return {
    ...{ name: `portfolio-${seed}`, sense: "minimize", objectiveName: "risk", semi: [], sets: [], indicators: [] },
    offset: 0,
    cost,
    lower: new Float64Array(2 * ASSETS),
    upper: new Float64Array(2 * ASSETS).fill(Infinity).fill(1, ASSETS),
    integer: new Uint8Array(2 * ASSETS).fill(1, ASSETS),
    rowLower: Float64Array.from([1, -Infinity, ...assets.flatMap(() => [-Infinity, 0])]),
    rowUpper: Float64Array.from([1, HELD, ...assets.flatMap(() => [0, Infinity])]),
    matrix: entries.compress(2 + 2 * ASSETS, 2 * ASSETS),
    quadratic: quadratic.compress(2 * ASSETS, 2 * ASSETS),
    columnNames: ["w", "held"].flatMap((name) => assets.map((_, j) => `${name}${j}`)),
    rowNames: ["budget", "holdings", ...assets.flatMap((_, j) => [`most${j}`, `least${j}`])],
  };
}
