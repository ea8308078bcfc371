// Our own files, for each reader.
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { readModel } from "../../shared/model/read.ts";
import { writeModel } from "../../shared/model/write.ts";

const FIXTURES = new URL("../../test/fixtures/", import.meta.url);

function files(folder: string, pattern: RegExp): Buffer[] {
  const names = readdirSync(new URL(folder, FIXTURES)).filter((name) => pattern.test(name));
  return names.sort().map((name) => readFileSync(new URL(`${folder}/${name}`, FIXTURES)));
}

/** Of forms/clean.lp. */
const SOLUTIONS = [
  '=obj= 1\nbread 8\n"cake" 4\n',
  "bread = 8\ncake: 4\n# a comment\n",
  'variable,value\r\n"bread",8\r\ncake,4\r\n',
  "bread;8,5\ncake;1.200,5\n",
  "solution status: optimal\nobjective value: 58\nbread 8 \t(obj:7)\n",
  "Optimal - objective value 1\n 0 bread 8 7\n** 1 cake 4 11\n",
  "0 bread 8\n1 dough 0.5\n",
  "# Primal solution values\nObjective 1\n# Columns 2\nbread 8\ncake 4\n# Rows 0\n",
  "Columns\n Index Status Lower Upper Primal Dual Name\n 0 BS 0 inf 8 0 bread\nRows\n",
  "Value of objective function: 56\n\nActual values of the variables:\nbread 8\n",
  "NAME plan\n C bread 8\n S flour 3\nENDATA\n",
  '<?xml version="1.0"?>\n<CPLEXSolution>\n<header objectiveValue="56"/>\n<variable name="br&#101;ad" value="8"/>\n</CPLEXSolution>',
  '{"Vars": [{"VarName": "bread", "X": "8"}]}',
  '{"CPLEXSolution": {"header": {"objectiveValue": "56"}, "variables": [{"name": "bread", "value": "8"}]}}',
  '{"version": 1, "status": "optimal", "bound": 9, "values": {"bread": 8}, "certificate": {"kind": "bound", "multipliers": {"flour": 2}}}',
];

export function samples() {
  const every = (pattern: RegExp) => ["forms", "cases", "samples"].flatMap((folder) => files(folder, pattern));
  const rich = files("samples", /^sections/);
  const written = (format: "lp" | "mps" | "json") => rich.map((file) => writeModel(readModel(file).model, format));
  // The few files that have every section count for as much as the many plain ones.
  const weighted = (format: "lp" | "mps") => [
    ...every(new RegExp(`(?<!statements|lp_solve)\\.${format}$`)),
    ...Array(8)
      .fill([...files("samples", new RegExp(`sections\\.${format}`)), ...written(format)])
      .flat(),
  ];
  const [clean] = files("forms", /^clean\.lp/);
  return {
    solved: readModel(clean).model,
    models: {
      LP: weighted("lp"),
      lp_solve: every(/^(statements|by-lp_solve)/),
      GLPK: every(/\.glp$/),
      MPS: weighted("mps"),
      JSON: [...every(/\.json$/), ...written("json")],
    },
    packings: [...every(/\.(gz|zip|bz2|xz|zst)$/i), gzipSync(gzipSync(clean))],
    solutions: SOLUTIONS.map((text) => Buffer.from(text)),
  };
}
