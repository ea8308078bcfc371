// CBC's command line: a list of commands, carried out in order. A name may be cut short, in any case and with any
// number of dashes before it, and its value follows as the next word or after "=".
import type { Sense } from "../../shared/model/model.ts";
import { UsageError } from "../exit.ts";

const LISTINGS = ["normal", "integer", "rows", "all"] as const;
/** Which lines a solution file has. */
export type Listing = (typeof LISTINGS)[number];

export interface Settings {
  /** Infinity for no limit. */
  readonly seconds: number;
  /** Whether time spent in waiting for a stack counts towards `seconds`. */
  readonly elapsed: boolean;
  readonly gap: number;
  readonly absoluteGap: number;
  readonly maxSolutions: number;
  readonly threads: number;
  readonly seed: number;
  readonly quiet: boolean;
  readonly listing: Listing;
  readonly sense?: Sense;
  /** The path of a solution to begin from. */
  readonly start?: string;
}

/** One solve, with the settings that were in force at its command. */
export interface Task extends Settings {
  readonly path: string;
  readonly relaxed: boolean;
  readonly outputs: { readonly path: string; readonly listing: Listing }[];
}

export interface Script {
  readonly tasks: Task[];
  /** What was passed over, each as a sentence. */
  readonly notes: string[];
  help: boolean;
}

/** CBC's own. */
const DEFAULTS: Settings = {
  seconds: Infinity,
  elapsed: false,
  gap: 0,
  absoluteGap: 0,
  maxSolutions: Infinity,
  threads: 1,
  seed: 0,
  quiet: false,
  listing: "normal",
};

/** CBC keeps the mode of its parallel search in the hundreds of `threads`. */
const THREAD_MODES = 100;

/** What a value changes. Nothing, where the value cannot be used. */
type Setter = (value: string) => Partial<Settings> | undefined;

function numeric(least: number, set: (value: number) => Partial<Settings>): Setter {
  return (text) => (text.trim() !== "" && Number(text) >= least ? set(Number(text)) : undefined);
}

function whole(least: number, set: (value: number) => Partial<Settings>): Setter {
  return (text) => (Number.isSafeInteger(Number(text)) ? numeric(least, set)(text) : undefined);
}

function choice<Word extends string>(words: readonly Word[], set: (word: Word) => Partial<Settings>): Setter {
  return (text) => {
    const word = text === "" ? undefined : words.find((candidate) => candidate.startsWith(text.toLowerCase()));
    return word && set(word);
  };
}

const setSeed = whole(-1, (seed) => ({ seed: Math.max(0, seed) }));

/** In these tables, a name may end anywhere after its "!". */
const SETTERS: Record<string, Setter> = {
  "sec!onds": numeric(-1, (seconds) => ({ seconds: seconds < 0 ? Infinity : seconds })),
  "timem!ode": choice(["cpu", "elapsed"], (mode) => ({ elapsed: mode === "elapsed" })),
  "ratio!gap": numeric(0, (gap) => ({ gap: Math.min(gap, Number.MAX_VALUE) })),
  "allow!ablegap": numeric(0, (absoluteGap) => ({ absoluteGap })),
  "maxso!lutions": whole(1, (maxSolutions) => ({ maxSolutions })),
  "thread!s": whole(0, (threads) => ({ threads: Math.max(1, threads % THREAD_MODES) })),
  "randoms!eed": setSeed,
  "randomc!bcseed": setSeed,
  "log!level": whole(-Infinity, (level) => ({ quiet: level === 0 })),
  "printi!ngoptions": choice(LISTINGS, (listing) => ({ listing })),
  "direction!": choice(["minimize", "maximize"], (sense) => ({ sense })),
  "mips!tart": (start) => (start === "" ? undefined : { start }),
};

const ACTIONS = {
  "import!": "import",
  "max!imize": "maximize",
  "min!imize": "minimize",
  "solv!e": "solve",
  "branch!andcut": "solve",
  "initials!olve": "relax",
  "duals!implex": "relax",
  "primals!implex": "relax",
  "either!simplex": "relax",
  "barr!ier": "relax",
  "solu!tion": "write",
  "stat!istics": "statistics",
  "ampl!": "ampl",
  "h!elp": "help",
  "?!": "help",
  "version!": "stop",
  "stop!": "stop",
  "end!": "stop",
  "exit!": "stop",
  "quit!": "stop",
} as const;

function lookUp<Entry>(table: Record<string, Entry>, name: string): Entry | undefined {
  const typed = name.toLowerCase();
  const fits = (key: string) => typed.length >= key.indexOf("!") && key.replace("!", "").startsWith(typed);
  return Object.entries(table).find(([key]) => fits(key))?.[1];
}

function split(word: string): { name: string; attached?: string } {
  const [, name, attached] = /^-*([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
  return { name, attached };
}

function isCommand(word: string): boolean {
  const { name } = split(word);
  return /^-+[^\d.]/.test(word) || Boolean(lookUp(SETTERS, name) ?? lookUp(ACTIONS, name));
}

class Interpreter {
  readonly script: Script = { tasks: [], notes: [], help: false };
  private settings = DEFAULTS;
  private path: string | undefined;

  constructor(private readonly words: string[]) {}

  run(): Script {
    const { words, script } = this;
    const alone = words.length === 1;
    script.help = words.length === 0;
    for (let word = words.shift(); word !== undefined; word = words.shift()) this.obey(word);
    if (alone && this.path !== undefined) this.solve(false);
    return script;
  }

  private obey(word: string): void {
    const { words, script } = this;
    const { name, attached } = split(word);
    const value = () => attached ?? words.shift() ?? "";
    const [setter, action] = [lookUp(SETTERS, name), lookUp(ACTIONS, name)];
    if (setter) this.set(name, value(), setter);
    else if (action === "import") this.path = value();
    else if (action === "maximize" || action === "minimize") this.settings = { ...this.settings, sense: action };
    else if (action === "solve" || action === "relax") this.solve(action === "relax");
    else if (action === "write") this.write(value());
    // Pyomo looks for these words, and then sends an LP file in place of an NL file.
    else if (action === "ampl") script.notes.push("No match for AMPL: NL files cannot be read.");
    else if (action === "help") script.help = true;
    else if (action === "stop") words.length = 0;
    // The log always has the statistics.
    else if (action === "statistics") return;
    else if (this.path === undefined && !word.startsWith("-") && !/^\w+=(\w*|[\d.]+)$/.test(word)) this.path = word;
    else {
      const hasValue = attached === undefined && words.length > 0 && !isCommand(words[0]);
      script.notes.push(`${hasValue ? `${word} ${value()}` : word} has no meaning here, and is passed over.`);
    }
  }

  private set(name: string, value: string, setter: Setter): void {
    const change = setter(value);
    if (change) this.settings = { ...this.settings, ...change };
    else this.script.notes.push(`-${name} cannot be "${value}", and stays as it was.`);
  }

  private solve(relaxed: boolean): void {
    const { path, script } = this;
    if (!path) throw new UsageError("Name a model before -solve, as in: superbasic-cbc plan.lp -solve");
    // CBC's users solve the relaxation to prepare for the search, which here needs no preparing.
    const last = script.tasks.at(-1);
    if (last?.path === path && last.relaxed && last.outputs.length === 0) script.tasks.pop();
    script.tasks.push({ ...this.settings, path, relaxed, outputs: [] });
  }

  private write(path: string): void {
    const task = this.script.tasks.at(-1);
    if (!task || task.path !== this.path) throw new UsageError("-solution has nothing to write: put -solve before it");
    if (path === "") throw new UsageError("-solution needs a file's name, or stdout");
    task.outputs.push({ path, listing: this.settings.listing });
  }
}

/** Throws a `UsageError` for commands in an order that has no meaning. */
export function parseArguments(args: readonly string[]): Script {
  return new Interpreter([...args]).run();
}
