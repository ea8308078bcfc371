import stringWidth from "string-width";

export type Alignment = "left" | "right";

/** Colour codes take no room. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code begins with one
const COLOUR_CODE = /\x1b\[\d+m/g;

/** The columns that text takes in a terminal. */
export function widthOf(text: string): number {
  const bare = text.replace(COLOUR_CODE, "");
  return /^[ -~]*$/.test(bare) ? bare.length : stringWidth(bare);
}

/** Rows as lines with their columns lined up. Cells are printed as they are, so pass users' text through `harmless`. */
export function table(rows: readonly (readonly string[])[], alignments: readonly Alignment[] = []): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, widthOf(cell));
  }
  const pad = (cell: string, column: number) => {
    const room = " ".repeat(widths[column] - widthOf(cell));
    return alignments[column] === "right" ? room + cell : cell + room;
  };
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}
