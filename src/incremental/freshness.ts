import type { Stamp } from '../sources/stamp.js';

/** What is remembered of a job that succeeded. */
export interface JobRecord {
  /** A digest of what the job was given. */
  input: string;
  /** What it then read. */
  trace: number;
  sha256: string;
  size: number;
  stamp?: Stamp;
}

export type Staleness = { cause: 'new' | 'input' | 'output' } | { cause: 'read'; read: string };

/** The only freshness rule: a job is skipped when its input is equal, every answer is equal and its output is intact. */
export function whyStale(
  record: JobRecord | undefined,
  input: string,
  changedRead: (trace: number) => string | undefined,
  isIntact: (record: JobRecord) => boolean,
): Staleness | undefined {
  if (!record) return { cause: 'new' };
  if (record.input !== input) return { cause: 'input' };
  const read = changedRead(record.trace);
  if (read !== undefined) return { cause: 'read', read };
  return isIntact(record) ? undefined : { cause: 'output' };
}
