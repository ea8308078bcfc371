import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { harmless } from "../../shared/report/visible.ts";
import { BAKERY, BROKEN, marketSplit } from "../cli/models.ts";
import { HOSTILE_NAMES, result } from "../report/results.ts";
import { chromiumPath, launchBrowser } from "../support/browser.ts";
import { folderWith } from "../support/command.ts";
import { KNAPSACK, knapsackScenarios } from "../support/scenario-models.ts";
import { jobOf, standInStack, startUi } from "./start.ts";

if (!chromiumPath) console.warn("Skipping the page's browser tests: Chromium is not installed.");

const WAIT_MS = 100_000;
const PHONE = { width: 360, height: 700 };

describe.skipIf(!chromiumPath)("the page in Chromium", () => {
  let browser: Browser;
  let troubles: string[] = [];

  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    const seen = troubles;
    troubles = [];
    expect(seen, "errors and foreign requests").toEqual([]);
  });

  async function open(link: string, options = {}): Promise<Page> {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(WAIT_MS);
    page.on("request", (request) => request.url().startsWith(new URL(link).origin) || troubles.push(request.url()));
    // The browser logs each call that is refused, and the page's own word on those is tested.
    page.on("console", (message) => /^Failed to load/.test(message.text()) || troubles.push(message.text()));
    page.on("pageerror", (error) => troubles.push(error.message));
    await page.goto(link);
    return page;
  }

  const texts = (page: Page, selector: string) => page.locator(selector).allTextContents();
  const eventually = (page: Page, selector: string) => expect.poll(() => texts(page, selector), { timeout: WAIT_MS });
  const width = (page: Page) => page.evaluate("document.documentElement.scrollWidth");

  async function drop(page: Page, files: Record<string, string>): Promise<void> {
    const dataTransfer = await page.evaluateHandle((entries) => {
      const transfer = new DataTransfer();
      for (const [name, text] of entries) transfer.items.add(new File([text], name));
      return transfer;
    }, Object.entries(files));
    await page.dispatchEvent("aside", "drop", { dataTransfer });
  }

  /** Presses Tab, or Shift and Tab, until the focus is on what the selector names. */
  async function tabTo(page: Page, selector: string, key = "Tab"): Promise<void> {
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press(key);
      if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
    }
    expect.fail(`The keyboard does not reach ${selector}`);
  }

  test("a model dropped with a table gives a comparison, which leads to each scenario and back", async () => {
    const page = await open((await startUi()).link, { viewport: PHONE });
    const { table, scenarios } = knapsackScenarios(3);
    await drop(page, { "<i>ideas.csv": table.replaceAll("case 1", "<b>1"), "m.lp": KNAPSACK });
    expect(await texts(page, "#chosen, #table-chosen")).toEqual(["m.lp", "<i>ideas.csv"]);
    await page.keyboard.press("Enter");
    await eventually(page, "#scenarios td:nth-child(1)").toEqual(["<b>1", "case 2", "case 3"]);
    expect(await width(page)).toBe(PHONE.width);
    const saved = await page.request.get(await page.getByLabel("Download CSV").evaluate((link) => link.href));
    expect(await saved.text()).toContain(`<b>1,optimal,${scenarios[0].objective},`);

    await tabTo(page, ".each summary");
    for (const key of ["Enter", "Tab", "Enter"]) await page.keyboard.press(key);
    await eventually(page, "#view h1").toEqual([`The highest possible objective is ${scenarios[0].objective}.`]);
    await page.getByRole("link", { name: "All scenarios" }).click();
    await eventually(page, "#view h1").toEqual([expect.stringContaining("Of 3 scenarios")]);
    await eventually(page, "#jobs .state").toEqual(["3 scenarios"]);
  });

  test("asks for a repair that keeps a row, and shows it", async () => {
    const page = await open((await startUi()).link);
    await drop(page, { "trucks.lp": readFileSync("test/fixtures/cases/two-trucks.lp", "utf8") });
    await page.click("summary");
    await page.selectOption("[name=repair]", "yes");
    await page.fill("[name=keep]", "truck1, job*");
    await page.click("#solve");
    await eventually(page, "#repair tbody tr").toEqual(["truck2Raise its upper side1012"]);
    expect(await texts(page, "#conflict td:nth-child(1)")).toContain("integer");
    expect(await texts(page, "[download]")).toEqual(["Report", "CSV", "SOL", "JSON"]);
  });

  test("by keyboard alone: solves, downloads, watches, cancels, lists and compares", async () => {
    const folder = folderWith({ "bakery.lp": BAKERY, "split.lp": marketSplit(true) });
    const page = await open((await startUi()).link);
    const { keyboard } = page;
    // Listening from the start keeps the browser's own dialog from opening first.
    page.on("filechooser", () => {});
    async function solve(file: string): Promise<void> {
      await tabTo(page, "#files");
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), keyboard.press("Space")]);
      await chooser.setFiles(join(folder, file));
      await tabTo(page, "[name=timeLimit]");
      await keyboard.type("600");
      await keyboard.press("Enter");
    }

    await solve("bakery.lp");
    await eventually(page, "h1:focus").toEqual(["The highest possible objective is 102.25."]);
    expect(await texts(page, "#plan tbody tr")).toEqual(["bread8", "cake4", "dough0.5", "scones0"]);
    for (const [extension, content] of [
      ["html", "<h1>The highest possible objective is 102.25.</h1>"],
      ["csv", "\r\nbread,8,"],
      ["sol", "=obj= 102.25"],
      ["json", '"status": "optimal"'],
    ]) {
      await tabTo(page, `[download$=${extension}]`);
      const [download] = await Promise.all([page.waitForEvent("download"), keyboard.press("Enter")]);
      expect(download.suggestedFilename()).toBe(`bakery.${extension}`);
      expect(readFileSync(await download.path(), "utf8")).toContain(content);
    }

    await tabTo(page, "[href='#new']", "Shift+Tab");
    await keyboard.press("Enter");
    await eventually(page, "h1:focus").toEqual(["Solve a model"]);
    await solve("split.lp");
    await page.waitForSelector("#progress circle");
    expect(await texts(page, "#live-limit")).toEqual(["The time limit is 600 s."]);
    await tabTo(page, "#cancel");
    await keyboard.press("Enter");
    await eventually(page, "#view header .lead").toEqual([expect.stringMatching(/^The search was stopped/)]);
    await eventually(page, "#jobs .state").toEqual(["Feasible, cancelled", "Optimal"]);

    await tabTo(page, "#to-jobs", "Shift+Tab");
    await keyboard.press("Enter");
    for (const row of [1, 2]) {
      await tabTo(page, `#jobs li:nth-child(${row}) input`);
      await keyboard.press("Space");
    }
    await tabTo(page, "#compare", "Shift+Tab");
    await keyboard.press("Enter");
    await eventually(page, "#sides bdi").toEqual(["bakery.lp", "split.lp"]);
    expect((await texts(page, "#changes tbody td")).slice(0, 4)).toEqual(["bread", "8", "-", "-8"]);
    await page.goBack();
    await eventually(page, "#view .subject bdi").toEqual(["split.lp"]);
  });

  test("takes dropped files, names each mistake, and keeps hostile names as text on a phone", async () => {
    // Without the content policy, so that the escaping alone is on trial.
    const page = await open((await startUi()).link, { bypassCSP: true, viewport: PHONE });
    await page.click("#solve");
    await eventually(page, "#refusal").toEqual(["Choose a model first."]);

    // Large enough for a signed upload, and to be under way still when its option is refused.
    await drop(page, { "broken.lp": BROKEN + "\\ a comment\n".repeat(200_000) });
    await page.fill("[name=gap]", "0,5");
    await page.click("#solve");
    await eventually(page, "#refusal").toEqual(['gap must be a number, not "0,5".']);
    await page.fill("[name=gap]", "");
    await page.fill("[name=workers]", "200");
    await page.click("#solve");
    await eventually(page, "#refusal").toEqual([expect.stringMatching(/workers.* 8/)]);
    await page.fill("[name=workers]", "");
    await page.click("#solve");
    await eventually(page, "#error b").toEqual([expect.stringMatching(/^Line 5/)]);
    expect(await texts(page, "[download]")).toEqual(["Report", "JSON"]);

    const name = HOSTILE_NAMES.join("");
    const model = (upper) =>
      JSON.stringify({
        variables: HOSTILE_NAMES.map((name) => ({ name, upper })),
        objective: { sense: "maximize", terms: Object.fromEntries(HOSTILE_NAMES.map((name) => [name, 1])) },
      });
    await drop(page, { [name]: model(1), [`${name}2`]: model(3) });
    await page.click("#solve");
    await eventually(page, "#jobs .state").toEqual(["Optimal", "Optimal", "Invalid"]);
    await page.waitForSelector("#plan");
    expect(await texts(page, "#view .subject bdi")).toEqual([harmless(`${name}2`)]);
    expect(await texts(page, "#jobs bdi")).toEqual([harmless(`${name}2`), harmless(name), "broken.lp"]);
    expect(await width(page)).toBe(PHONE.width);
    for (const row of [0, 1]) await page.locator("#jobs input").nth(row).check();
    await page.click("#compare");
    await eventually(page, "#view h1").toEqual(["B's objective is 50 higher than A's, so B is better."]);
    expect(await texts(page, "#changes td.name")).toEqual(HOSTILE_NAMES.slice(0, 15).map(harmless));
    expect(await page.locator("img, #injected").count()).toBe(0);
    expect(await page.evaluate("window.injected")).toBeUndefined();
    expect(await width(page)).toBe(PHONE.width);
  });

  test("follows a job's value and bound, keeps the focus, pages back, and tells when the command has gone", async () => {
    const stack = await standInStack();
    const job = jobOf(3, { state: "queued" });
    stack.jobs = [job, jobOf(2), jobOf(1)];
    const { link, stop } = await startUi(["--stack", "Plans"], stack.variables);
    const page = await open(`${link}#job/${job.id}`);
    await eventually(page, "#view h1").toEqual(["Waiting to start."]);
    await page.focus("#cancel");

    const incumbents = [];
    for (const [seconds, objective, bound, headline] of [
      [1, null, 120, "Looking for a first solution."],
      [2, 90, 120, "The objective is 90, at most 30 below the highest possible."],
      [3, 90, 110, "The objective is 90, at most 20 below the highest possible."],
      [4, 100, 110, "The objective is 100, at most 10 below the highest possible."],
    ]) {
      if (objective && objective !== incumbents.at(-1)?.objective)
        incumbents.push({ seconds, objective, foundBy: "rins" });
      const summary = {
        status: objective ? "feasible" : "no-solution",
        stop: "running",
        objective,
        bound,
        gap: null,
        seconds,
      };
      stack.results[job.id] = result({ ...summary, incumbents, bounds: [{ seconds: 1, bound: 120 }] });
      Object.assign(job, { state: "running", summary });
      await eventually(page, "#view dd:nth-child(2)").toContain(String(bound));
      await eventually(page, "#view h1").toEqual([headline]);
      expect(await page.locator("#progress circle").count()).toBe(incumbents.length);
    }
    expect(await texts(page, ":focus")).toEqual(["Cancel"]);

    await page.click("#older");
    await eventually(page, "#jobs bdi").toEqual(["m3.lp", "m2.lp", "m1.lp"]);
    expect([await texts(page, ":focus bdi"), await page.isVisible("#older")]).toEqual([["m1.lp"], false]);
    await page.goto(`${link}#job/${jobOf(9).id}`);
    await eventually(page, "#view .trouble").toEqual(["There is no such job."]);
    await stop();
    await eventually(page, "#offline").toEqual([expect.stringContaining("cannot reach")]);
  });
});
