import { gapAt } from "./measures.ts";
import { type Race, type Run, SOLVER_NAMES, SOLVERS, type Solver } from "./record.ts";

const PANEL = { width: 440, height: 330, left: 52, right: 22, top: 62, bottom: 46 };
const EARLIEST_SECONDS = 0.01;
const SAMPLES = 150;
/** Mid-tones that stand out on white and on black, with dashes for readers who cannot tell them apart. */
const PENS: Record<Solver, string> = {
  superbasic: 'stroke="#2f81f7" stroke-width="3"',
  release: 'stroke="#8250df" stroke-width="2" stroke-dasharray="10 3 2 3"',
  highs: 'stroke="#d9730d" stroke-width="2" stroke-dasharray="7 4"',
  scip: 'stroke="#cf3f7b" stroke-width="2" stroke-dasharray="14 4"',
  cbc: 'stroke="#1a9e77" stroke-width="2" stroke-dasharray="2 3"',
};
export const INK = "#7d8590";

export function label(x: number, y: number, text: string, anchor = "middle"): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}">${text}</text>`;
}

export function rule(path: string): string {
  return `<path d="${path}" stroke="${INK}" stroke-opacity="0.3"/>`;
}

function panel(set: string, runs: readonly Run[], limit: number): string[] {
  const { width, height, left, right, top, bottom } = PANEL;
  const span = Math.log(limit / EARLIEST_SECONDS);
  const x = (seconds: number): number => left + ((width - left - right) * Math.log(seconds / EARLIEST_SECONDS)) / span;
  const y = (gap: number): number => height - bottom - (height - top - bottom) * gap;
  const parts = [
    label(left, top - 12, `${set}: mean gap to the reference`, "start"),
    label((left + width - right) / 2, height - 8, "seconds from the start of the process"),
  ];
  for (const gap of [0, 0.25, 0.5, 0.75, 1]) {
    parts.push(rule(`M${left} ${y(gap)}H${width - right}`), label(left - 8, y(gap) + 4, `${100 * gap}%`, "end"));
  }
  for (let power = Math.log10(EARLIEST_SECONDS); 10 ** power <= limit; power++) {
    const at = x(10 ** power);
    parts.push(rule(`M${at.toFixed(1)} ${y(0)}V${y(1)}`), label(at, y(0) + 18, String(Number(`1e${power}`))));
  }
  for (const solver of SOLVERS) {
    const some = runs.filter((run) => run.solver === solver);
    if (some.length === 0) continue;
    const points = Array.from({ length: SAMPLES + 1 }, (_, sample) => {
      const seconds = EARLIEST_SECONDS * Math.exp((span * sample) / SAMPLES);
      const mean = some.reduce((sum, run) => sum + gapAt(run.sightings, run.course, seconds), 0) / some.length;
      return `${x(seconds).toFixed(1)},${y(mean).toFixed(1)}`;
    });
    parts.push(`<polyline points="${points.join(" ")}" fill="none" ${PENS[solver]}/>`);
  }
  return parts;
}

/** An SVG of the mean gap against time, with a panel for each set and no background. */
export function plotRace({ runs, limit }: Race): string {
  const sets = [...new Set(runs.map((run) => run.course.set))];
  const legend = SOLVERS.filter((solver) => runs.some((run) => run.solver === solver)).flatMap((solver, index) => {
    const at = PANEL.left + 125 * index;
    return [`<path d="M${at} 18h28" ${PENS[solver]}/>`, label(at + 34, 22, SOLVER_NAMES[solver], "start")];
  });
  const panels = sets.flatMap((set, index) => {
    const ofSet = runs.filter((run) => run.course.set === set);
    return [`<g transform="translate(${index * PANEL.width})">`, ...panel(set, ofSet, limit), "</g>"];
  });
  const width = sets.length * PANEL.width;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" viewBox="0 0 ${width} ${PANEL.height}" role="img"` +
      ` font-family="system-ui, sans-serif" font-size="13" fill="${INK}">`,
    "<title>Mean gap to the reference against time</title>",
    ...legend,
    ...panels,
    "</svg>\n",
  ].join("\n");
}
