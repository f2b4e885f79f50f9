export type LocationErrorCode =
  | 'invalid-argument'
  | 'invalid-path'
  | 'invalid-name'
  | 'outside-base'
  | 'invalid-uri'
  | 'invalid-base'
  | 'invalid-database-uri'
  | 'unsupported-engine';

/** What the toolkit throws for bad input. Match on `code`: the wording of `message` may change. */
export class LocationError extends Error {
  override readonly name = 'LocationError';
  readonly code: LocationErrorCode;

  constructor(code: LocationErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** Guards an entry point against callers that have no type checker. */
export function assertString(value: unknown, what: string): asserts value is string {
  if (typeof value === 'string') return;
  throw new LocationError(
    'invalid-argument',
    `${what} must be a string, not ${value === null ? 'null' : typeof value}`,
  );
}

/** Shows input in a message: control characters are escaped and long text is cut short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}
