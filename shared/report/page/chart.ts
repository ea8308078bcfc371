// Charts in SVG. Lines stretch with the page, while labels and dots are placed by percentage and keep their size.
import { html, type Markup } from "./markup.ts";
import type { Scale } from "./scale.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
  /** A point with a note gets a dot, and the note as its tooltip. */
  readonly note?: string;
}

export interface Series {
  readonly kind: "best" | "bound" | "walk" | "rival";
  readonly label: string;
  readonly points: readonly Point[];
}

interface Chart {
  /** The chart in words, for those who cannot see it. */
  readonly description: string;
  readonly x: Scale;
  readonly y: Scale;
  readonly xLabel: string;
  /** The space between a bound and the series after it is shaded. */
  readonly series: readonly Series[];
}

/** Points nearer than this share of the width, in percent, are drawn as one. */
const RESOLUTION = 0.2;

/** More dots than this would merge into a smear. */
const MAX_DOTS = 60;

/** Ten digits with their commas, sign and exponent. The style sheet has a margin for each length up to this. */
export const MAX_LABEL_LENGTH = 22;

function round(value: number): number {
  return Math.round(100 * value) / 100;
}

/** The points in the plot's own percentages, from the top left. Those off the scale lie just outside it. */
function place(points: readonly Point[], { x, y }: Chart): Point[] {
  const placed = points.map((point) => ({
    ...point,
    x: round(x.at(point.x)),
    y: round(Math.min(Math.max(100 - y.at(point.y), -5), 105)),
  }));
  if (placed.length <= MAX_DOTS) return placed;
  const cell = (point?: Point) => point && Math.floor(point.x / RESOLUTION);
  return placed.filter((point, index) => cell(point) !== cell(placed[index + 1]));
}

/** A value holds until the next one, and the last until the end. */
function staircase(points: readonly Point[]): string {
  return `${points.map(({ x, y }, index) => (index === 0 ? `M${x} ${y}` : `H${x}V${y}`)).join("")}H100`;
}

function band(one: readonly Point[], other: readonly Point[]): Markup {
  const from = Math.max(one[0].x, other[0].x);
  const [upper, lower] = [one, other].map((points) => points.map(({ x, y }) => ({ x: Math.max(x, from), y })));
  const back = lower.toReversed().map(({ x, y }) => `V${y}H${x}`);
  return html`<path class="band" d="${staircase(upper)}${back}Z"/>`;
}

function dots(points: readonly Point[], kind: string): Markup[] {
  const noted = points.filter(({ note, y }) => note && y >= 0 && y <= 100);
  return (noted.length > MAX_DOTS ? noted.slice(-1) : noted).map(
    ({ x, y, note }) => html`<circle class="${kind}" cx="${x}%" cy="${y}%" r="4"><title>${note}</title></circle>`,
  );
}

function axes({ x, y }: Chart): Markup[] {
  const across = y.ticks.map(({ value, label }) => {
    const at = round(100 - y.at(value));
    return html`<line x2="100%" y1="${at}%" y2="${at}%"/><text class="y" x="-8" y="${at}%">${label}</text>`;
  });
  const along = x.ticks.map(
    ({ value, label }) => html`<text class="x" x="${round(x.at(value))}%" y="100%" dy="20">${label}</text>`,
  );
  return [...across, html`<line class="axis" x2="100%" y1="100%" y2="100%"/>`, ...along];
}

export function chart(spec: Chart): Markup {
  const series = spec.series
    .filter(({ points }) => points.length > 0)
    .map((one) => ({ ...one, points: place(one.points, spec) }));
  const labelWidth = Math.min(Math.max(...spec.y.ticks.map(({ label }) => label.length), 1), MAX_LABEL_LENGTH);
  return html`<figure class="labels-${labelWidth}">
<svg role="img" aria-label="${spec.description}">${axes(spec)}
<svg viewBox="0 0 100 100" preserveAspectRatio="none">${series.length === 2 && series[0].kind === "bound" && band(series[0].points, series[1].points)}
${series.map(({ kind, points }) => html`<path class="${kind}" d="${staircase(points)}"/>`)}</svg>
${series.map(({ kind, points }) => dots(points, kind))}</svg>
<figcaption>${series.map(({ kind, label }) => html`<span class="key ${kind}">${label}</span>`)}<span class="unit">${spec.xLabel}</span></figcaption>
</figure>`;
}
