// What a batch keeps in the result bucket: its model and table as read, and the outcomes of each group.
import { deserialize, serialize } from "node:v8";
import type { Warning } from "../../model/errors.ts";
import type { Model } from "../../model/model.ts";
import type { Scenario } from "../../model/scenarios/scenario.ts";
import type { ScenarioOutcome } from "../../report/scenarios/comparison.ts";
import type { Result } from "../../solver/index.ts";
import { BINARY_TYPE, JSON_TYPE, untilWon } from "../bucket.ts";
import { type Cloud, together } from "../cloud.ts";
import type { StatusCounts } from "../contract.ts";
import { jobKeys } from "../keys.ts";
import { Refusal } from "../refusal.ts";
import { type BatchName, batchKeys, groupsOf, memberId } from "./layout.ts";

const BATCH_VERSION = 1;

interface Table {
  readonly scenarios: readonly Scenario[];
  /** From reading the model and the table. */
  readonly warnings: readonly Warning[];
}

/** By the scenario's index. */
type Outcomes = Record<number, ScenarioOutcome | undefined>;

interface Group {
  readonly outcomes: Outcomes;
  /** Their indices, in the order in which they ended. */
  readonly order: readonly number[];
}

function checked<Document>(key: string, document: Document & { version: number }): Document {
  if (document.version === BATCH_VERSION) return document;
  throw new Error(`${key} is of the unknown version ${document.version}`);
}

export function countStatuses(outcomes: readonly Pick<Result, "status">[]): StatusCounts {
  const counts: StatusCounts = {};
  for (const { status } of outcomes) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

export class BatchStore {
  private readonly keys: ReturnType<typeof batchKeys>;

  constructor(
    private readonly cloud: Cloud,
    private readonly name: BatchName,
  ) {
    this.keys = batchKeys(name);
  }

  /** In V8's form, which later releases of Node read, and which holds typed arrays and infinities as they are. */
  async keep(model: Model, table: Table): Promise<void> {
    const put = (key: string, document: object) =>
      this.cloud.results.put(key, { body: serialize({ version: BATCH_VERSION, ...document }), type: BINARY_TYPE });
    await together([put(this.keys.model, { model }), put(this.keys.scenarios, table)]);
  }

  async model(): Promise<Model> {
    return (await this.kept<{ model: Model }>(this.keys.model)).model;
  }

  table(): Promise<Table> {
    return this.kept(this.keys.scenarios);
  }

  /** The base model's result, once it has one. */
  async base(): Promise<Result | undefined> {
    const found = await this.cloud.results.get(jobKeys(memberId(this.name)).result);
    return found && JSON.parse(new TextDecoder().decode(found.bytes));
  }

  async group(group: number): Promise<Group & { etag?: string }> {
    const key = this.keys.group(group);
    const found = await this.cloud.results.get(key);
    if (!found) return { outcomes: {}, order: [] };
    const { outcomes = {}, order } = checked<Partial<Group>>(key, JSON.parse(new TextDecoder().decode(found.bytes)));
    return { outcomes, order: order ?? Object.keys(outcomes).map(Number), etag: found.etag };
  }

  /** Enters a scenario's outcome, unless it is there, and gives the order of those that its group then has. */
  enter(group: number, index: number, outcome: ScenarioOutcome): Promise<Group["order"]> {
    return untilWon(async () => {
      const { outcomes, order: earlier, etag } = await this.group(group);
      if (outcomes[index]) return earlier;
      const order = [...earlier, index];
      const entered = { ...outcomes, [index]: outcome };
      const all = Object.values(entered).filter((one) => one !== undefined);
      const body = JSON.stringify({ version: BATCH_VERSION, outcomes: entered, order });
      const content = { body, type: JSON_TYPE, metadata: { statuses: JSON.stringify(countStatuses(all)) } };
      return (await this.cloud.results.swap(this.keys.group(group), etag, content)) === undefined ? undefined : order;
    });
  }

  /** How many scenarios have ended in each status, from the groups' metadata alone. */
  async statuses(total: number): Promise<StatusCounts> {
    const heads = await together(groupsOf(total).map((group) => this.cloud.results.head(this.keys.group(group))));
    const counts: StatusCounts = {};
    for (const head of heads) {
      for (const [status, count] of Object.entries<number>(JSON.parse(head?.metadata.statuses ?? "{}"))) {
        counts[status] = (counts[status] ?? 0) + count;
      }
    }
    return counts;
  }

  private async kept<Document>(key: string): Promise<Document> {
    const found = await this.cloud.results.get(key);
    if (!found)
      throw new Refusal("internal", "The batch's files were deleted from the result bucket. Retry the batch.");
    return checked<Document>(key, deserialize(found.bytes));
  }
}
