import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { renderReport } from "../../shared/report/html.ts";
import { entryOf, outcomeOf } from "../../shared/report/scenarios/comparison.ts";
import { harmless } from "../../shared/report/visible.ts";
import { chromiumPath, launchBrowser } from "../support/browser.ts";
import { HOSTILE_NAMES, large, result, unsolved } from "./results.ts";

if (!chromiumPath) console.warn("Skipping the report's browser tests: Chromium is not installed.");

describe.skipIf(!chromiumPath)("the report in Chromium", () => {
  const folder = mkdtempSync(join(tmpdir(), "report-"));
  let browser: Browser;
  let troubles: string[] = [];

  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    const seen = troubles;
    troubles = [];
    expect(seen, "errors and requests").toEqual([]);
  });

  async function open(source: string, options: BrowserContextOptions = {}): Promise<Page> {
    const url = pathToFileURL(join(folder, "report.html"));
    writeFileSync(url, source);
    const page = await browser.newPage({ offline: true, ...options });
    page.on("request", (request) => request.url() === url.href || troubles.push(request.url()));
    page.on("console", (message) => troubles.push(message.text()));
    page.on("pageerror", (error) => troubles.push(error.message));
    await page.goto(url.href);
    return page;
  }

  const cells = (page: Page, section: string, column = 1) =>
    page.locator(`#${section} td:nth-child(${column})`).allTextContents();

  /** The base model maximises to 100, with a bound of 101. */
  function comparison(objectives: (number | null)[], names = objectives.map((_, k) => `case ${k + 1}`)) {
    const base = result({ sense: "maximize", objective: 100, bound: 101, values: { x: 1, y: 2 } });
    const scenarios = objectives.map((objective, k) => {
      const name = names[k];
      const answer =
        objective === null
          ? unsolved({ status: "invalid", error: { code: "syntax", message: name } })
          : result({ objective, bound: objective, values: { x: 1, y: 2, [name]: 3 } });
      const stated = [{ name, field: "rhs", from: 1, to: null }] as const;
      return entryOf({ name, changes: [], stated }, outcomeOf(answer, base));
    });
    return { ...base, scenarios };
  }

  test("compares scenarios in words, in bars to scale and in tables", async () => {
    const page = await open(renderReport(comparison([90, null, 130, 100.5])));
    expect(await page.textContent("h1")).toBe(
      "Of 4 scenarios, 2 do better than the base model, 1 does worse and 1 has a mistake.",
    );
    expect(await page.textContent("header .lead")).toContain("In 1 scenario the change is within the gap");
    expect(await page.locator(".bars bdi").allTextContents()).toEqual(["case 3", "case 4", "case 1", "case 2"]);
    const [gain, loss] = await Promise.all([0, 2].map((k) => page.locator(".bars rect").nth(k).boundingBox()));
    expect(gain.width / loss.width).toBeCloseTo(3, 1);
    expect(loss.x + loss.width).toBeCloseTo(gain.x, 0);
    expect(await cells(page, "scenarios", 4)).toEqual(["-10", "-", "+30", "+0.5"]);
    await page.getByRole("button", { name: "Change", exact: true }).click();
    expect(await cells(page, "scenarios")).toEqual(["case 3", "case 4", "case 1", "case 2"]);
    expect((await cells(page, "differences", 3))[0]).toBe("case 1: 0\u00a0→\u00a03");
  });

  test("keeps scenarios' names as text and within a phone's width, few or many", async () => {
    for (const names of [HOSTILE_NAMES.slice(0, 15), Array.from({ length: 5 }, () => HOSTILE_NAMES).flat()]) {
      const objectives = names.map((_, k) => (k % 3 ? k : null));
      const page = await open(renderReport(comparison(objectives, names)), { viewport: { width: 360, height: 700 } });
      expect(await cells(page, "scenarios")).toEqual(names.slice(0, 15).map(harmless));
      expect(await page.locator("#objectives figure").count()).toBe(Number(names.length > 30));
      expect(await page.locator("main :is(img, iframe, a, script:not([type]))").count()).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    }
  });

  test("says the outcome, and shows the non-zero variables, the binding rows and the walk", async () => {
    const page = await open(renderReport(result()));
    expect(await page.textContent("h1")).toBe("The objective is 102.25, at most 0.32 below the highest possible.");
    expect(await page.locator("dd").allTextContents()).toEqual(["102.25", "102.57", "0.31%", "30.0 s"]);
    expect(await page.locator("h2").allTextContents()).toEqual([
      "The plan",
      "What limits it",
      "All variables",
      "Progress",
      "The walk",
    ]);
    expect(await cells(page, "variables")).toEqual(["bread", "cake", "dough"]);
    expect(await cells(page, "variables", 2)).toEqual(["8", "4", "0.5"]);
    expect(await cells(page, "rows")).toEqual(["flour"]);
    expect(await cells(page, "walk", 4)).toEqual(["slack of oven", "dough (blocked)"]);
    expect(await cells(page, "walk", 5)).toEqual(["-0.5", "-3"]);
  });

  test("lays the plan out as grids, with the dearest limit first", async () => {
    const values = { "make[bread,1]": 1200, "make[bread,2]": 0, "make[cake,2]": 1 / 3, idle_1: 0, idle_2: 0, cash: 5 };
    const rows = { flour: { activity: 1, slack: 0, dual: 2 }, oven: { activity: 1, slack: 0, dual: -9 } };
    const page = await open(renderReport(result({ values, rows })));
    const table = page.getByRole("table", { name: "make" });
    expect(await table.getByRole("columnheader").allTextContents()).toEqual(["Index", "1", "2"]);
    expect(await table.getByRole("rowheader").allTextContents()).toEqual(["bread", "cake"]);
    expect(await table.getByRole("cell").allTextContents()).toEqual(["1,200", "0", "", "0.333333"]);
    expect(await page.getByRole("table", { name: "Other variables" }).locator("tbody").textContent()).toBe("cash5");
    expect(await page.textContent(".unused")).toBe("All zero: idle.");
    expect(await cells(page, "rows")).toEqual(["oven", "flour"]);
  });

  test("pages, searches and sorts a grid of 208,000 variables, which scrolls by itself on a phone", async () => {
    const values = {};
    for (let item = 0; item < 4000; item++) {
      for (let week = 1; week <= 52; week++) values[`make[item${item},${week}]`] = item * week;
    }
    const viewport = { width: 360, height: 700 };
    const page = await open(renderReport(result({ values, reducedCosts: undefined })), { viewport });
    expect(await page.locator("*").count()).toBeLessThan(2000);
    expect(await page.textContent("#plan [role=status]")).toBe("1–15 of 3,999");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    await page.locator("#plan").getByRole("button", { name: "2", exact: true }).press("Enter");
    expect((await cells(page, "plan", 3)).slice(0, 2)).toEqual(["7,998", "7,996"]);
    await page.fill("#plan [type=search]", "item1234");
    expect(await cells(page, "plan", 53)).toEqual(["64,168"]);
  });

  test("shows hostile stems and indices as text", async () => {
    const texts = HOSTILE_NAMES.filter((name) => !/[,()]|^['" ]/.test(name));
    const stem = "<img src=x onerror=window.injected=1>";
    for (const labels of [texts, texts.slice(0, 4)]) {
      const names = labels.flatMap((row) => labels.map((column) => [`${stem}[${row},${column}]`, 1]));
      const values = { ...Object.fromEntries(names), [`${stem}z_1`]: 0, [`${stem}z_2`]: 0 };
      const viewport = { width: 360, height: 700 };
      const page = await open(renderReport(result({ values })), { bypassCSP: true, viewport });
      expect(await page.textContent("#plan h3")).toBe(stem);
      expect(await page.locator("#plan thead .number").allTextContents()).toEqual(labels.map(harmless));
      expect(await page.locator("#plan tbody .name").allTextContents()).toEqual(labels.slice(0, 15).map(harmless));
      expect(await page.locator("img, #injected").count()).toBe(0);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    }
  });

  test("plots each solution at its place on the axes", async () => {
    const incumbents = [
      { seconds: 0.01, objective: 100, foundBy: "pivot" },
      { seconds: 1, objective: 102, foundBy: "rins" },
    ];
    const page = await open(renderReport(result({ incumbents })));
    const centre = async (selector: string) => {
      const { x, y, width, height } = (await page.locator(`#progress ${selector}`).boundingBox()) ?? expect.fail();
      return { x: x + width / 2, y: y + height / 2 };
    };
    for (const [index, [time, value]] of [
      ["10 ms", "100"],
      ["1 s", "102"],
    ].entries()) {
      const dot = await centre(`circle >> nth=${index}`);
      expect(Math.abs(dot.x - (await centre(`text:text-is("${time}")`)).x)).toBeLessThan(2);
      expect(Math.abs(dot.y - (await centre(`text:text-is("${value}")`)).y)).toBeLessThan(2);
    }
  });

  test("searches, sorts and pages 100,000 variables by keyboard, with few of them in the document", async () => {
    const page = await open(renderReport(large(100_000)));
    const status = () => page.textContent("#variables [role=status]");
    expect(await page.locator("*").count()).toBeLessThan(1000);
    expect(await status()).toBe("1–15 of 66,666");

    await page.focus("#variables [type=search]");
    await page.keyboard.insertText("SHIP_9999");
    expect(await status()).toBe("1–11 of 11");
    expect((await cells(page, "variables", 2)).slice(0, 3)).toEqual(["0", "0", "99991"]);
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.press("Backspace");
    for (const key of ["Tab", "Space"]) await page.keyboard.press(key);
    expect(await status()).toBe("1–15 of 100,000");
    for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    expect((await cells(page, "variables")).slice(0, 2)).toEqual(["ship_99998", "ship_99997"]);
    for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    expect(await status()).toBe("16–30 of 100,000");
  });

  test("shows hostile names as text, wherever they stand", async () => {
    const all = HOSTILE_NAMES.join("");
    const named = <Value>(value: Value) => Object.fromEntries(HOSTILE_NAMES.map((name) => [name, value]));
    const step = {
      variable: all,
      from: 0.5,
      to: 1,
      released: { kind: "row", name: all },
      blocked: false,
      objective: 1,
    } as const;
    const hostile = result({
      model: all,
      job: { id: all },
      values: named(1),
      rows: named({ activity: 1, slack: 0 }),
      ray: named(1),
      incumbents: [{ seconds: 1, objective: 1, foundBy: all }],
      walk: { relaxation: 2, steps: [step], omitted: 0 },
      conflict: {
        cause: "linear",
        irreducible: true,
        members: [{ kind: "row", name: all, side: "lower", value: 1, text: all }],
      },
      warnings: HOSTILE_NAMES.map((name) => ({ message: name, text: name, hint: name, line: 1, column: 2 })),
    });
    // Without the content policy, so that the escaping alone is on trial.
    const page = await open(renderReport(hostile), { bypassCSP: true, viewport: { width: 360, height: 700 } });
    const firstPage = await cells(page, "variables");
    await page.click("#variables button:text('Next')");
    expect([...firstPage, ...(await cells(page, "variables"))]).toEqual(HOSTILE_NAMES.map(harmless));
    expect(await page.textContent("bdi")).toBe(harmless(all));
    expect(await cells(page, "conflict", 2)).toEqual([harmless(all)]);
    expect(await page.locator("img, #injected").count()).toBe(0);
    expect(await page.evaluate("window.injected")).toBeUndefined();
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  });

  test("shows a repair, the next best plans, objectives and ranges, with hostile names as text", async () => {
    const all = HOSTILE_NAMES.join("");
    const objectives = HOSTILE_NAMES.slice(0, 5).map((name, value) => ({ name, value }));
    const plan = { objective: 7, objectives, values: { [all]: 2 } };
    const range = { value: 3, lower: null, upper: 4.5 };
    const phone = { bypassCSP: true, viewport: { width: 360, height: 700 } };
    const expectHarmless = async (page: Page) => {
      expect(await page.locator("img, #injected").count()).toBe(0);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    };
    const alternatives = [{ ...plan, proved: false, changes: [{ name: all, from: 1, to: 2 }] }];
    const ranging = { costs: { [all]: range }, sides: { flour: { ...range, side: "upper" } } } as const;
    const solved = await open(renderReport(result({ objectives, alternatives, ranging })), phone);
    expect(await solved.textContent("#alternatives .lead")).toContain("not proved");
    expect(await cells(solved, "alternatives", 7)).toEqual([`${harmless(all)} 1 → 2`]);
    expect(await solved.locator("#cost-ranges td").allTextContents()).toEqual([harmless(all), "3", "-inf", "4.5"]);
    expect(await solved.locator("#side-ranges td").allTextContents()).toEqual(["flour", "3", "-inf", "4.5", "2.25"]);
    expect(await solved.locator("#objectives tbody tr").count()).toBe(5);
    await expectHarmless(solved);

    const changes = [{ kind: "row", name: all, side: "upper", from: 27, to: 35 }] as const;
    const repair = { ...plan, changes: [...changes], total: 0.3, proved: false, status: "optimal" } as const;
    const repaired = await open(renderReport(unsolved({ status: "infeasible", repair })), phone);
    expect(await repaired.textContent("#repair .lead")).toContain("A smaller repair may exist.");
    expect(await repaired.textContent("#repair tbody tr")).toBe(`${harmless(all)}Raise its upper side2735`);
    expect(await repaired.textContent("#plan h2")).toBe("The plan after the repair");
    await expectHarmless(repaired);
  });

  test("follows dark mode", async () => {
    const page = await open(renderReport(result()));
    const redOf = async (property: string) =>
      Number(/\d+/.exec(await page.evaluate<string>(`getComputedStyle(document.body).${property}`)));
    expect((await redOf("backgroundColor")) - (await redOf("color"))).toBeGreaterThan(200);
    await page.emulateMedia({ colorScheme: "dark" });
    expect((await redOf("color")) - (await redOf("backgroundColor"))).toBeGreaterThan(200);
  });

  test("reads without scripts, as in a mail program's preview", async () => {
    const page = await open(renderReport(result()), { javaScriptEnabled: false });
    expect(await cells(page, "variables")).toEqual(["bread", "cake", "dough"]);
    expect(await page.isVisible("#variables [type=search]")).toBe(false);
  });

  test("marks the place of an error", async () => {
    const error = {
      code: "syntax",
      message: "Bad number.",
      line: 5,
      column: 8,
      text: " oven: 4,5 x <= 3",
      hint: "Use 4.5",
    };
    const page = await open(renderReport(unsolved({ status: "invalid", stop: "error", error })));
    expect(await page.textContent("#error p")).toBe("Line 5, column 8: Bad number.");
    expect(await page.textContent("#error mark")).toBe("4,5");
  });

  test("keeps its script working when a bundler has rewritten it", async () => {
    const outfile = join(folder, "report.cjs");
    await build({
      entryPoints: ["shared/report/html.ts"],
      outfile,
      bundle: true,
      platform: "node",
      minify: true,
      keepNames: true,
    });
    const page = await open(createRequire(import.meta.url)(outfile).renderReport(result()));
    await page.fill("#variables [type=search]", "sco");
    expect(await cells(page, "variables")).toEqual(["scones"]);
  });
});
