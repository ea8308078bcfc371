// The lines in COLUMNS that make the columns between them integers, or members of a set.
import type { SetDraft } from "../builder.ts";
import { quote } from "../errors.ts";
import type { MpsState } from "./state.ts";

const QUOTE = 39;

export class Markers {
  private readonly state: MpsState;
  /** Where the open INTORG stands. */
  private integersAt: number | undefined;
  private set: SetDraft | undefined;

  constructor(state: MpsState) {
    this.state = state;
  }

  /** Takes the current line if it is a marker. */
  read(): boolean {
    const { lines, source } = this.state;
    const last = lines.count - 1;
    if (last < 1 || (source.bytes[lines.start[last]] !== QUOTE && source.bytes[lines.start[1]] !== QUOTE)) return false;
    if (lines.keyword(last - 1) !== "'MARKER'") return false;
    const kind = lines.keyword(last);
    if (kind === "'INTORG'") this.integersAt = lines.start[0];
    else if (kind === "'INTEND'") this.integersAt = undefined;
    else if (kind === "'SOSORG'") this.openSet();
    else if (kind === "'SOSEND'") this.set = undefined;
    else {
      const hint = kind.includes("SET") ? "List the set in an SOS section." : "Write 'INTORG' or 'INTEND'.";
      throw source.error(
        "unsupported",
        lines.start[last],
        `The marker ${quote(lines.text(last))} is not supported.`,
        hint,
      );
    }
    return true;
  }

  /** Does to a column what the open markers say. */
  apply(column: number): void {
    if (this.integersAt !== undefined) this.state.builder.integer[column] = 1;
    this.set?.members.push({ column, weight: this.set.members.length + 1 });
  }

  finish(): void {
    const { source } = this.state;
    if (this.set) throw source.error("syntax", this.set.at, "No SOSEND closes this marker.");
    if (this.integersAt === undefined) return;
    const message = "No INTEND closes this marker, so every variable after it is an integer.";
    source.warn("open-marker", this.integersAt, message);
  }

  private openSet(): void {
    const { lines, source, builder } = this.state;
    const at = lines.start[0];
    const type = lines.count === 4 ? lines.keyword(0) : "";
    if (type !== "S1" && type !== "S2") {
      const hint = "Start the line with S1 or S2 and the set's name, or list the set in an SOS section.";
      throw source.error("unsupported", at, "This SOSORG marker starts a set of neither type 1 nor type 2.", hint);
    }
    this.set = { at, name: lines.text(1), type: type === "S1" ? 1 : 2, members: [] };
    builder.sets.push(this.set);
  }
}

export function unquotedMarker({ lines, source }: MpsState): Error {
  const hint = "Write 'MARKER' 'INTORG' or 'MARKER' 'INTEND'.";
  return source.error("syntax", lines.start[1], "This marker lacks its quotes.", hint);
}
