// The form, which keeps its files and options for the next job.
import type { Job } from "../../../shared/client/index.ts";
import { checkStoredSize } from "../../../shared/model/limits.ts";
import { api } from "./api.ts";
import { byId, messageOf, say } from "./dom.ts";

const form = byId<HTMLFormElement>("new-job");
const picker = byId<HTMLInputElement>("files");
const button = byId("solve");
const tablePicker = byId<HTMLInputElement>("table");
let files: readonly File[] = [];
let table: File | undefined;

function chooseTable(file: File | undefined): void {
  table = file;
  tablePicker.value = "";
  say("table-chosen", file?.name ?? "");
  byId("table-hint").hidden = file !== undefined;
  byId("no-table").hidden = file === undefined;
}

/** No model is saved as CSV, so such a file is taken for the scenarios. */
function choose(list: FileList | null | undefined): void {
  const chosen = [...(list ?? [])];
  const found = chosen.findLast(({ name }) => /\.[ct]sv$/i.test(name));
  // Otherwise the same file, chosen again after an edit, would be no change.
  picker.value = "";
  if (found) chooseTable(found);
  if (chosen.every((file) => file === found)) return;
  files = chosen.filter((file) => file !== found);
  say("chosen", files.map(({ name }) => name).join(", "));
  say("refusal", "");
  picker.parentElement?.classList.add("filled");
}

async function bytesOf(file: File): Promise<ArrayBuffer> {
  checkStoredSize(file.size);
  return file.arrayBuffer().catch(() => {
    throw new Error(`Cannot read ${file.name}. It may be a folder, or have changed since it was chosen: choose again.`);
  });
}

/** A blank field means the default. */
function typedOptions(): Record<string, string> {
  const typed = [...new FormData(form)].map(([name, value]) => [name, String(value).trim()]);
  return Object.fromEntries(typed.filter(([, text]) => text !== ""));
}

async function solve(onJob: (job: Job) => void): Promise<void> {
  if (files.length === 0) {
    picker.focus();
    throw new Error("Choose a model first.");
  }
  const options = typedOptions();
  let last: Job | undefined;
  for (const file of files) {
    last = await api.submit(file.name, await bytesOf(file), options, table && (await bytesOf(table)));
    onJob(last);
  }
  if (last && !form.hidden) location.hash = `job/${last.id}`;
}

/** A file may be dropped anywhere on the page, whatever that shows. */
function acceptDrops(): void {
  const mark = (dragging: boolean) => document.body.classList.toggle("dragging", dragging);
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    mark(true);
  });
  document.addEventListener("dragleave", () => mark(false));
  document.addEventListener("drop", (event) => {
    mark(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    choose(event.dataTransfer.files);
    if (form.hidden) location.hash = "new";
    else button.focus();
  });
}

export function startForm(onJob: (job: Job) => void): void {
  const setBusy = (busy: boolean) => {
    button.ariaDisabled = String(busy);
    button.textContent = busy ? "Sending…" : "Solve";
  };
  acceptDrops();
  picker.addEventListener("change", () => choose(picker.files));
  tablePicker.addEventListener("change", () => chooseTable(tablePicker.files?.[0] ?? table));
  byId("no-table").addEventListener("click", () => {
    chooseTable(undefined);
    tablePicker.focus();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (button.ariaDisabled === "true") return;
    setBusy(true);
    say("refusal", "");
    await solve(onJob).catch((error: unknown) => say("refusal", messageOf(error)));
    setBusy(false);
  });
}
