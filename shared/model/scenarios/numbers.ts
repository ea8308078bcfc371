// Numbers as spreadsheets write them: with a decimal point or comma, separators between thousands, or a currency.
import { quote } from "../errors.ts";
import { toNumber } from "../solution/values.ts";

type Mark = "." | ",";

/** One mark before three digits: 1,250 and 1.250 are each a thousand in one country and a fraction in another. */
const EITHER = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;

const GROUPED: Record<Mark, RegExp> = {
  ".": /^[-+]?([1-9]\d{0,2}([, '])\d{3}(\2\d{3})*|[1-9]\d?(,\d{2})+,\d{3})(\.\d*)?$/,
  ",": /^[-+]?[1-9]\d{0,2}([. '])\d{3}(\1\d{3})*(,\d*)?$/,
};

/** Without what a cell's format adds: a guard, a currency, and an accountant's brackets or trailing minus. */
function bare(cell: string): string {
  return cell
    .replace(/[\s\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/^'|\p{Sc}|\b(EUR|USD|GBP|CHF)\b/gu, "")
    .replace(/[−–]/g, "-")
    .replaceAll("’", "'")
    .trim()
    .replace(/^\((.*)\)$|^([\d., ]+)-$/, "-$1$2")
    .replace(/^([-+]) +/, "$1")
    .trim();
}

function readWith(mark: Mark, text: string): number | undefined {
  const other = mark === "." ? "," : ".";
  const digits = GROUPED[mark].test(text) ? text.replaceAll(other, "").replace(/[ ']/g, "") : text;
  return digits.includes(other) ? undefined : toNumber(digits.replace(mark, "."));
}

/** The decimal mark of a column, where its numbers agree on one. `usual` holds where none of them tells. */
export function decimalMarkOf(cells: readonly string[], usual?: Mark): Mark | undefined {
  const shown = new Set<Mark>();
  for (const text of cells.map(bare)) {
    const [point, comma] = [readWith(".", text), readWith(",", text)];
    if ((point === undefined) !== (comma === undefined)) shown.add(point === undefined ? "," : ".");
  }
  // A program that writes a decimal point, and no more, never puts a comma in a number.
  if (shown.size === 0) return cells.some((cell) => cell.includes(",")) ? undefined : usual;
  return shown.size === 1 ? [...shown][0] : undefined;
}

/** A cell's number, or what is wrong with it. */
export function readNumber(cell: string, mark: Mark | undefined): number | { message: string; hint?: string } {
  const text = bare(cell);
  const [point, comma] = [readWith(".", text), readWith(",", text)];
  if (EITHER.test(text)) {
    const value = mark && (mark === "." ? point : comma);
    const [whole, fraction] = text.split(/[.,]/);
    const hint = `Write ${whole}${fraction} for the one, or ${text}0 for the other.`;
    return value ?? { message: `The number ${quote(cell)} may have thousands or a fraction.`, hint };
  }
  const hint = text.includes("%") ? "Write the new value itself, not a percentage." : undefined;
  return point ?? comma ?? { message: `${quote(cell)} is not a number.`, hint };
}
