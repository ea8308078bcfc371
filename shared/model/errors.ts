export type ErrorCode =
  | "empty"
  | "unknown-format"
  | "archive"
  | "encoding"
  | "syntax"
  | "cut-short"
  | "unknown-name"
  | "invalid-model"
  | "unsupported"
  | "too-large";

/** Where in a file something is, and what to do about it. */
export interface Place {
  readonly line?: number;
  /** In characters, from 1. */
  readonly column?: number;
  /** The text of the line, or the part of a long line around the column. */
  readonly text?: string;
  /** A likely fix. */
  readonly hint?: string;
}

export interface Warning extends Place {
  readonly message: string;
}

/** A model or solution file that cannot be used, with the cause. */
export class ModelError extends Error implements Place {
  override readonly name = "ModelError";
  readonly code: ErrorCode;
  readonly line?: number;
  readonly column?: number;
  readonly text?: string;
  readonly hint?: string;

  constructor(code: ErrorCode, message: string, place: Place = {}) {
    super(message);
    this.code = code;
    this.line = place.line;
    this.column = place.column;
    this.text = place.text;
    this.hint = place.hint;
  }

  /** The error as a result holds it. */
  toJSON(): Warning & { code: ErrorCode } {
    const { code, message, line, column, text, hint } = this;
    const place = Object.entries({ line, column, text, hint }).filter(([, value]) => value !== undefined);
    return { code, message, ...Object.fromEntries(place) };
  }
}

export const SECOND_OBJECTIVE = "This is a second objective. Multiple objectives are not supported in this form.";
export const HOW_TO_LIST = 'List them in an LP file under "Minimize multi-objectives", or in JSON as "objectives".';

/** The longest piece of a user's text that a message repeats. */
const QUOTED_CHARACTERS = 80;

/** A user's text for a message: in quotes, of bounded length, with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text);
}
