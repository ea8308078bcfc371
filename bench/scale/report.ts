import { INTEGRAL_SHIFT, shiftedGeometricMean } from "../race/measures.ts";
import { INK, label, rule } from "../race/plot.ts";
import type { Outcome, Series } from "./record.ts";

/** US dollars for a second of a 2 GB function on Arm, and for a worker's calls to S3 in each of its first seconds. */
const DOLLARS = { function: 2 * 13.33e-6, alone: 2 * 0.4e-6 + 5e-6, amongOthers: 24 * 0.4e-6 + 3 * 5e-6 };
const PANEL = { width: 300, height: 250, left: 46, right: 20, top: 34, bottom: 44 };

interface Point {
  readonly workers: number;
  readonly integral: number;
  readonly seconds: number;
  readonly proved: number;
  readonly cents: number;
}

function centsOf({ workers, workerSeconds }: Outcome): number {
  return 100 * workerSeconds * (DOLLARS.function + (workers === 1 ? DOLLARS.alone : DOLLARS.amongOthers));
}

function pointsOf({ outcomes }: Series): Point[] {
  const counts = [...new Set(outcomes.map(({ workers }) => workers))].sort((a, b) => a - b);
  return counts.map((workers) => {
    const own = outcomes.filter((outcome) => outcome.workers === workers);
    const mean = (of: (outcome: Outcome) => number, shift = 0): number => shiftedGeometricMean(own.map(of), shift);
    const integral = mean((outcome) => outcome.integral, INTEGRAL_SHIFT);
    const proved = own.filter((outcome) => outcome.proved).length;
    return { workers, integral, proved, seconds: mean((outcome) => outcome.seconds), cents: mean(centsOf) };
  });
}

export function tableOf(series: Series): string {
  const points = pointsOf(series);
  const [one] = points;
  const names = [...new Set(series.outcomes.map(({ name }) => name))];
  const isProof = series.measure === "proof";
  const rows = points.map(({ workers, integral, seconds, proved, cents }) => {
    const [figure, ratio] = isProof ? [seconds, one.seconds / seconds] : [integral, integral / one.integral];
    return `| ${workers} | ${figure.toPrecision(3)} | ${ratio.toFixed(2)} |${isProof ? ` ${proved} |` : ""} ${cents.toPrecision(2)} |`;
  });
  return [
    `${series.title}. Geometric means over ${names.length} models: ${names.join(", ")}.\n`,
    `| workers | ${isProof ? "seconds | speed-up | proved" : "integral | against one"} | cents a job |`,
    `|${" ---: |".repeat(isProof ? 5 : 4)}`,
    ...rows,
    "",
  ].join("\n");
}

function panel(title: string, points: readonly Point[], value: (point: Point) => number): string[] {
  const { width, height, left, right, top, bottom } = PANEL;
  const most = Math.max(...points.map(value));
  const step = 10 ** Math.floor(Math.log10(most)) / 2;
  const ceiling = step * Math.ceil(most / step);
  const span = Math.log(Math.max(2, ...points.map(({ workers }) => workers)));
  const x = (workers: number): number => left + ((width - left - right) * Math.log(workers)) / span;
  const y = (figure: number): number => height - bottom - ((height - top - bottom) * figure) / ceiling;
  const line = points.map((point) => `${x(point.workers).toFixed(1)},${y(value(point)).toFixed(1)}`);
  return [
    label(left, top - 14, title, "start"),
    label((left + width - right) / 2, height - 6, "workers"),
    ...[0, ceiling / 2, ceiling].flatMap((figure) => [
      rule(`M${left} ${y(figure)}H${width - right}`),
      label(left - 8, y(figure) + 4, String(Number(figure.toPrecision(3))), "end"),
    ]),
    ...points.map(({ workers }) => label(x(workers), y(0) + 18, String(workers))),
    `<polyline points="${line.join(" ")}" fill="none" stroke="#2f81f7" stroke-width="3"/>`,
  ];
}

/** An SVG of simulated series: the integral or the speed of a proof, and the bill, against the count. */
export function plotScale(all: readonly Series[]): string {
  const panels = all.flatMap((series) => {
    const points = pointsOf(series);
    const [one] = points;
    if (series.measure === "proof")
      return [panel("Speed of a proof, against one", points, (at) => one.seconds / at.seconds)];
    return [
      panel("Primal integral, against one", points, (at) => at.integral / one.integral),
      panel("Cents for that job", points, (at) => at.cents),
    ];
  });
  const width = panels.length * PANEL.width;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" viewBox="0 0 ${width} ${PANEL.height}" role="img"` +
      ` font-family="system-ui, sans-serif" font-size="13" fill="${INK}">`,
    "<title>Simulated workers: the primal integral, the bill and the speed of proofs</title>",
    ...panels.flatMap((parts, index) => [`<g transform="translate(${index * PANEL.width})">`, ...parts, "</g>"]),
    "</svg>\n",
  ].join("\n");
}
