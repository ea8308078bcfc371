// Runs the samples of each page in order, in a folder of their own that has the package and, but for the pages that a
// newcomer begins with, the examples. Words after a fence's language change that: `file=NAME` saves the block, `exit=N`
// expects that code, `local` has a local stack up meanwhile, and `skip` is for what needs AWS, the registry, a clone or
// minutes. A block marked `output` is what the sample before it must have printed.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { LOCAL_ENDPOINT, LOCAL_PORT } from "../../shared/client/local.ts";
import { lend, linkExecutables, manifest } from "../package/install.ts";
import { ending, folderWith, ROOT, startCommand } from "../support/command.ts";
import { hasPython, NO_PYTHON, PYTHON_PROGRAMS } from "../support/python.ts";

interface Sample {
  readonly language: string;
  readonly words: URLSearchParams;
  readonly text: string;
}

const RUNNERS: Record<string, string[]> = { sh: ["bash", "-e"], js: ["node"], ts: ["tsx"], python: ["python"] };
const FIRST_PAGES = ["README.md", "docs/tutorial.md", "docs/python.md"];
const TOOLS = ["aws", "curl", "jq"];
const SAMPLE_MS = 100_000;

/** This Node and our Python, then the system's own programs, before any that a version manager stands in for. */
const SEARCH_PATH = [
  dirname(process.execPath),
  PYTHON_PROGRAMS,
  "/usr/bin",
  ...(process.env.PATH ?? "").split(delimiter),
];

/** A sample that should have been marked `skip` gets no further than this machine. */
const OFFLINE = {
  npm_config_offline: "true",
  no_proxy: "127.0.0.1",
  AWS_ENDPOINT_URL: LOCAL_ENDPOINT,
  SUPERBASIC_STACK: "",
  SUPERBASIC_ENDPOINT: "",
};

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md") && existsSync(join(ROOT, page)),
);

const read = (page: string) => readFileSync(join(ROOT, page), "utf8");

function samplesOf(page: string): Sample[] {
  return [...read(page).matchAll(/^```(\w*)(.*)\n([\s\S]*?)^```$/gm)]
    .map(([, language, words, text]) => ({ language, words: new URLSearchParams(words.replaceAll(" ", "&")), text }))
    .filter(
      ({ language, words }) => words.has("file") || words.has("output") || (language in RUNNERS && !words.has("skip")),
    );
}

function project(page: string): string {
  const folder = folderWith({ "package.json": JSON.stringify({ type: "module" }) });
  if (!FIRST_PAGES.includes(page)) cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/superbasic"));
  linkExecutables(folder);
  lend(folder, [...Object.keys(manifest.peerDependencies), "@aws-sdk", "tsx", ".bin/tsx"]);
  return folder;
}

function runSample(cwd: string, { language, text }: Sample) {
  const file = `sample.${language}`;
  writeFileSync(join(cwd, file), text);
  const [program, ...args] = RUNNERS[language];
  const PATH = [join(cwd, "node_modules/.bin"), ...SEARCH_PATH].join(delimiter);
  const child = spawn(program, [...args, file], { cwd, env: { ...process.env, ...OFFLINE, PATH }, timeout: SAMPLE_MS });
  child.stdin.end();
  return ending(child);
}

function missingTools(samples: readonly Sample[]): string[] {
  const words = samples.flatMap(({ language, text }) => (language === "sh" ? text.split(/[\s(]/) : []));
  return TOOLS.filter((tool) => words.includes(tool) && !SEARCH_PATH.some((folder) => existsSync(join(folder, tool))));
}

/** False if the usual port, which the samples name, is taken: they must not be run against someone else's stack. */
async function startLocal(folder: string): Promise<boolean> {
  const child = startCommand(folder, "local", "--json", "--port", String(LOCAL_PORT));
  const end = ending(child);
  onTestFinished(async () => {
    child.kill();
    await end;
  });
  const ended = await Promise.race([once(child.stdout, "data").then(() => undefined), end]);
  if (ended) expect(ended.stderr).toContain("another program has it");
  return !ended;
}

test.for(PAGES.filter((page) => samplesOf(page).length > 0))(
  "the samples of %s run as written",
  async (page, { skip }) => {
    const folder = project(page);
    const samples = samplesOf(page);
    const missing = missingTools(samples);
    skip(missing.length > 0, `Not installed: ${missing.join(", ")}.`);
    skip(!hasPython && samples.some(({ language }) => language === "python"), NO_PYTHON);
    if (samples.some(({ words }) => words.has("local"))) {
      skip(!(await startLocal(folder)), `Port ${LOCAL_PORT} is in use.`);
    }
    let printed = "";
    for (const sample of samples) {
      const file = sample.words.get("file");
      if (file) writeFileSync(join(folder, file), sample.text);
      else if (sample.words.has("output")) expect(printed).toBe(sample.text);
      else {
        const { code, stdout, stderr } = await runSample(folder, sample);
        expect(code, `${sample.text}\n${stderr}`).toBe(Number(sample.words.get("exit")));
        printed = stdout;
      }
    }
  },
);

function anchorsOf(page: string): string[] {
  const headings = [...read(page).matchAll(/^#+ (.*)/gm)];
  return headings.map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test("every link from a page leads to a file, and to any heading that it names", () => {
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(join(ROOT, target)) || (anchor !== "" && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
