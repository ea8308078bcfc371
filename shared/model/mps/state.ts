import { ModelBuilder } from "../builder.ts";
import { type ModelError, quote } from "../errors.ts";
import { ABSENT, NameTable } from "../text/names.ts";
import type { Source } from "../text/source.ts";
import { didYouMean } from "../text/suggest.ts";
import { Lines } from "./lines.ts";

/** What `row` gives for the objective, and for another `N` row. */
export const OBJECTIVE = -2;
export const UNUSED = -3;
/** What it gives for the first of the further objectives. The others follow downwards. */
export const FURTHER = -4;

/** Which bounds of a column the file has given. */
export const LOWER_GIVEN = 1;
export const UPPER_GIVEN = 2;

const QUADRATIC_HEADERS = ["QUADOBJ", "QMATRIX", "QSECTION", "quadobj", "qmatrix", "qsection"];

/** What the sections of an MPS file share. */
export class MpsState {
  readonly source: Source;
  readonly lines: Lines;
  readonly builder: ModelBuilder;
  readonly rowNames: NameTable;
  readonly freeRowNames: NameTable;
  readonly columnNames: NameTable;
  /** Whether fields are told by their place in the line. */
  readonly fixed: boolean;
  /** The first letter of each row's type. */
  readonly rowTypes: number[] = [];
  readonly ranges = new Map<number, number>();
  /** Among `freeRowNames`. */
  objective = ABSENT;
  /** From OBJNAME. */
  wantedObjective: string | undefined;
  wantedObjectiveAt = 0;
  /** Where it states no sense, lp_solve gives the objective's constant the opposite sign to other writers. */
  constantSign = -1;
  /** What to say if the file states no sense, where its writer is known to leave that out. */
  /** PuLP leaves out a lower bound of zero, whatever the upper bound. */
  isFromPulp = false;
  senseWarning: string | undefined;
  /** What `row` gives for each further objective, by its place among `freeRowNames`. */
  readonly further = new Map<number, number>();
  boundsGiven = new Uint8Array(0);
  /** Where each column that COLUMNS lacks was first named, until a quadratic section names it too. */
  private readonly undeclared = new Map<number, number>();
  private lastQuadraticAt: number | undefined;

  constructor(source: Source, fixed: boolean) {
    this.source = source;
    this.fixed = fixed;
    this.lines = new Lines(source);
    this.builder = new ModelBuilder(source);
    this.rowNames = new NameTable(source);
    this.freeRowNames = new NameTable(source);
    this.columnNames = new NameTable(source);
  }

  /** The row that a field names: its number, `OBJECTIVE`, `UNUSED` or `ABSENT`. */
  findRow(field: number): number {
    const start = this.lines.start[field];
    const end = this.lines.end[field];
    const row = this.rowNames.find(start, end);
    if (row !== ABSENT) return row;
    const free = this.freeRowNames.find(start, end);
    if (free === ABSENT) return ABSENT;
    return free === this.objective ? OBJECTIVE : (this.further.get(free) ?? UNUSED);
  }

  row(field: number): number {
    const row = this.findRow(field);
    if (row === ABSENT) throw this.unknownRow(field);
    return row;
  }

  unknownRow(field: number): ModelError {
    const name = this.lines.text(field);
    const hint = didYouMean(name, this.freeRowNames.names().concat(this.rowNames.names()));
    return this.source.error(
      "unknown-name",
      this.lines.start[field],
      `The row ${quote(name)} is not declared in ROWS.`,
      hint,
    );
  }

  findColumn(field: number): number {
    return this.columnNames.find(this.lines.start[field], this.lines.end[field]);
  }

  /** Adds the column that `findColumn` has just failed to find. */
  addColumn(field: number): number {
    this.columnNames.add(this.lines.start[field], this.lines.end[field]);
    return this.builder.addColumn(this.lines.start[field]);
  }

  /** A column that COLUMNS lacks is taken on trust while a quadratic section may yet name it. */
  column(field: number): number {
    const found = this.findColumn(field);
    if (found !== ABSENT) return found;
    const at = this.lines.start[field];
    this.lastQuadraticAt ??= Math.max(...QUADRATIC_HEADERS.map((header) => this.source.bytes.lastIndexOf(header)));
    if (at > this.lastQuadraticAt) throw this.unknownColumn(this.lines.text(field), at);
    const column = this.addColumn(field);
    this.undeclared.set(column, at);
    return column;
  }

  /** A variable with no linear term need not be in COLUMNS, but a slip in a name looks the same. */
  quadraticColumn(field: number): number {
    const { source, lines } = this;
    const found = this.findColumn(field);
    if (found !== ABSENT && !this.undeclared.delete(found)) return found;
    const column = found === ABSENT ? this.addColumn(field) : found;
    const name = lines.text(field);
    const message = `${quote(name)} is not declared in COLUMNS, so it is read as a variable that is in no row.`;
    const hint = source.shows("quadratic-only") ? didYouMean(name, this.columnsBefore(column)) : undefined;
    source.warn("quadratic-only", lines.start[field], message, hint);
    return column;
  }

  /** Refuses a column that was taken on trust in vain. */
  checkColumns(): void {
    for (const [column, at] of this.undeclared) throw this.unknownColumn(this.columnNames.name(column), at, column);
  }

  private columnsBefore(column?: number): string[] {
    return this.columnNames.names().slice(0, column);
  }

  private unknownColumn(name: string, at: number, column?: number): ModelError {
    const message = `The variable ${quote(name)} is not declared in COLUMNS.`;
    return this.source.error("unknown-name", at, message, didYouMean(name, this.columnsBefore(column)));
  }
}
