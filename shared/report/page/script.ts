// The report's script. The function goes into the page as its own source text, so it may use nothing from outside
// itself. Its helpers are methods because bundlers wrap named inner functions in helpers of their own.

export interface TableData {
  readonly noun: string;
  readonly rows: readonly (readonly string[])[];
  readonly notable?: readonly number[];
  readonly pageSize: number;
}

/** Makes a `dataTable` work. */
export function enliven(root: Element): void {
  const { noun, rows, notable, pageSize }: TableData = JSON.parse(root.querySelector("script")?.textContent ?? "");
  const search = root.querySelector<HTMLInputElement>("[type=search]");
  const onlyNotable = root.querySelector<HTMLInputElement>("[type=checkbox]");
  const headers = [...root.querySelectorAll("th")];
  const [previous, next] = root.querySelectorAll<HTMLButtonElement>(".turn button");
  let chosen: number[] = [];
  let searchable: string[] | undefined;
  let order: { column: number; sign: number } | undefined;
  let filterTouched = false;
  let page = 0;

  const table = {
    choose() {
      chosen = notable && onlyNotable?.checked ? [...notable] : [...rows.keys()];
      for (const word of search?.value.toLowerCase().match(/\S+/g) ?? []) {
        searchable ??= rows.map((row) =>
          row
            .filter((_, column) => headers[column].className === "name")
            .join("\n")
            .toLowerCase(),
        );
        chosen = chosen.filter((index) => searchable?.[index].includes(word));
      }
      if (order) table.sort(order.column, order.sign);
      table.turnTo(0);
    },

    sort(column: number, sign: number) {
      if (headers[column].className === "number") {
        const keys = rows.map((row) => sign * Number.parseFloat(row[column].replaceAll(",", "")));
        chosen.sort((a, b) => Number(Number.isNaN(keys[a])) - Number(Number.isNaN(keys[b])) || keys[a] - keys[b]);
      } else {
        const { compare } = new Intl.Collator(undefined, { numeric: true });
        chosen.sort((a, b) => sign * compare(rows[a][column], rows[b][column]));
      }
    },

    turnTo(wanted: number) {
      const last = Math.max(Math.ceil(chosen.length / pageSize) - 1, 0);
      page = Math.min(Math.max(wanted, 0), last);
      const from = page * pageSize;
      const shown = chosen.slice(from, from + pageSize);
      root.querySelector("tbody")?.replaceChildren(...shown.map((index) => table.row(rows[index])));
      const [first, end, count] = [from + 1, from + shown.length, chosen.length].map((n) => n.toLocaleString("en"));
      const range = shown.length === 0 ? `No ${noun} match` : `${first}–${end} of ${count}`;
      root.querySelector("[role=status]")?.replaceChildren(range);
      // Not `disabled`, which would drop the keyboard's focus on the last page.
      previous.ariaDisabled = String(page === 0);
      next.ariaDisabled = String(page === last);
      root.querySelector(".turn")?.toggleAttribute("hidden", last === 0);
    },

    row(cells: readonly string[]) {
      const row = document.createElement("tr");
      for (const [column, textContent] of cells.entries()) {
        const kind = headers[column].className;
        const className = kind === "number" && textContent === "0" ? "number zero" : kind;
        Object.assign(row.insertCell(), { textContent, className });
      }
      return row;
    },
  };

  search?.addEventListener("input", () => {
    // Someone who looks for a name wants it whatever its value, unless they have said otherwise.
    if (onlyNotable && !filterTouched) onlyNotable.checked = search.value.trim() === "";
    table.choose();
  });
  onlyNotable?.addEventListener("change", () => {
    filterTouched = true;
    table.choose();
  });
  for (const button of [previous, next])
    button.addEventListener("click", () => table.turnTo(page + Number(button.value)));
  for (const [column, header] of headers.entries()) {
    header.addEventListener("click", () => {
      const first = header.className === "number" ? -1 : 1;
      if (order?.column !== column) order = { column, sign: first };
      else order = order.sign === first ? { column, sign: -first } : undefined;
      for (const other of headers) other.removeAttribute("aria-sort");
      if (order) header.ariaSort = order.sign > 0 ? "ascending" : "descending";
      table.choose();
    });
  }
  root.querySelector(".controls")?.removeAttribute("hidden");
  table.choose();
}

export const SCRIPT = `document.querySelectorAll(".table").forEach(${enliven});`.replaceAll("\r\n", "\n");
