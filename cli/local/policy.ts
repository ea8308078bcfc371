type OneOrMany<T> = T | readonly T[];

export interface Statement {
  readonly Effect: "Allow" | "Deny";
  readonly Action?: OneOrMany<string>;
  readonly NotAction?: OneOrMany<string>;
  readonly Resource?: OneOrMany<string>;
  readonly NotResource?: OneOrMany<string>;
  readonly Principal?: { readonly Service?: OneOrMany<string> };
  readonly Condition?: Record<string, Record<string, OneOrMany<string | boolean>>>;
}

export interface Policy {
  readonly PolicyDocument: { readonly Statement: Statement[] };
}

/** One thing that a call needs to be allowed. */
export interface Permission {
  readonly action: string;
  readonly resource: string;
  /** Condition keys, in lower case. */
  readonly context?: Readonly<Record<string, string>>;
}

/** Calls to AWS travel over TLS, though those to the emulator do not. */
const EVERY_CALL: Record<string, string> = { "aws:securetransport": "true" };

const compiled = new Map<string, RegExp>();

function isLike(pattern: string, text: string): boolean {
  let expression = compiled.get(pattern);
  if (!expression) {
    const escaped = pattern.replace(/[.+^${}()|[\]\\]/g, "\\$&");
    expression = new RegExp(`^${escaped.replaceAll("*", ".*").replaceAll("?", ".")}$`, "s");
    compiled.set(pattern, expression);
  }
  return expression.test(text);
}

function names(
  listed: Statement["Action"],
  excepted: Statement["Action"],
  test: (pattern: string) => boolean,
): boolean {
  return excepted === undefined ? [listed ?? []].flat().some(test) : ![excepted].flat().some(test);
}

function holds(operator: string, wanted: string[], actual: string | undefined): boolean {
  if (operator === "Null") return wanted.includes(String(actual === undefined));
  const parts = /^(?:Bool|(?:String|Arn)(Not)?(Equals|Like))(IfExists)?$/.exec(operator);
  if (!parts) throw new Error(`The embedded stack cannot evaluate the IAM condition ${operator}.`);
  const [, negated, comparison, ifExists] = parts;
  if (actual === undefined) return Boolean(ifExists ?? negated);
  return (
    wanted.some((value) => (comparison === "Like" ? isLike(value, actual) : value === actual)) !== Boolean(negated)
  );
}

function applies(statement: Statement, { action, resource, context }: Permission): boolean {
  const keys = { ...EVERY_CALL, ...context };
  return (
    names(statement.Action, statement.NotAction, (pattern) => isLike(pattern.toLowerCase(), action.toLowerCase())) &&
    names(statement.Resource, statement.NotResource, (pattern) => isLike(pattern, resource)) &&
    Object.entries(statement.Condition ?? {}).every(([operator, tests]) =>
      Object.entries(tests).every(([key, wanted]) =>
        holds(operator, [wanted].flat().map(String), keys[key.toLowerCase()]),
      ),
    )
  );
}

/** IAM's rule: some statement allows it, and none denies it. */
export function isAllowed(statements: readonly Statement[], permission: Permission): boolean {
  const relevant = statements.filter((statement) => applies(statement, permission));
  return relevant.length > 0 && relevant.every((statement) => statement.Effect === "Allow");
}
