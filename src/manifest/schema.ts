import * as v from 'valibot';
import { fail } from '../diagnostics/diagnostic.js';
import { Uri } from '../location/index.js';
import { decodeText } from '../text/decode.js';

/** Whether a path with `/` stays inside any folder that it is joined to, and out of `.git`. */
export function isSafeRelativePath(path: string): boolean {
  if (path.includes('\0') || (process.platform === 'win32' && /[\\:]/.test(path))) return false;
  return path.split('/').every((name) => !/^(\.{0,2}|\.git)$/i.test(name));
}

const URL_START = /^(https?:\/\/[^/]+)?\/[!-~]*$/;

export const safeRelativePath = v.pipe(
  v.string(),
  v.check(isSafeRelativePath, 'must be a relative path that stays in its folder'),
);
export const publicUrl = v.pipe(v.string(), v.regex(URL_START, 'must be an encoded URL'));
export const folderUrl = v.pipe(
  publicUrl,
  v.check((url) => /^[^?#]*\/$/.test(url) && Uri.from(url) !== undefined, 'must be a URL that ends in a slash'),
);

/** The fields that describe what is served at a URL, shared by the manifest and the deploy record. */
export const SERVED_FIELDS = {
  url: publicUrl,
  kind: v.picklist(['page', 'asset', 'redirect', 'generated']),
  redirect: v.optional(v.string()),
  type: v.string(),
  size: v.pipe(v.number(), v.safeInteger('must be a whole number'), v.minValue(0, 'must not be negative')),
  sha256: v.pipe(v.string(), v.regex(/^[\da-f]{64}$/, 'must be 64 hexadecimal digits')),
  headers: v.record(v.string(), v.string()),
  lastmod: v.optional(v.string()),
};

export const MANIFEST = v.object({
  version: v.literal(1),
  ok: v.boolean(),
  drafts: v.boolean(),
  roots: v.array(v.object({ name: v.string(), source: v.string(), output: v.string(), url: folderUrl })),
  gone: v.optional(v.array(publicUrl)),
  files: v.array(
    v.object({ ...SERVED_FIELDS, root: v.string(), path: safeRelativePath, source: v.optional(v.string()) }),
  ),
});

/** How messages name one kind of stored JSON document. */
export interface DocumentKind {
  noun: string;
  code: string;
  /** What to do if it is damaged. */
  remedy: string;
}

export const failDamaged = ({ noun, code, remedy }: DocumentKind, name: string, why: string): never =>
  fail(code, `the ${noun} "${name}" is damaged: ${why}`, { hint: remedy });

/** Keys that the schema does not know are kept, as a later release may add some without a new version. */
export function parseDocument<Schema extends v.GenericSchema>(
  schema: Schema,
  bytes: Buffer,
  name: string,
  kind: DocumentKind,
): v.InferOutput<Schema> {
  let value: { version?: unknown } | null = null;
  try {
    value = JSON.parse(decodeText(bytes));
  } catch {
    failDamaged(kind, name, bytes.length === 0 ? 'it is empty' : 'it is not JSON, or was cut short');
  }
  if (typeof value?.version === 'number' && value.version > 1) {
    fail(kind.code, `the ${kind.noun} "${name}" is of version ${value.version}, from a newer Pubmap`, {
      hint: 'Update Pubmap. This one reads version 1.',
    });
  }
  const [issue] = v.safeParse(schema, value, { abortEarly: true }).issues ?? [];
  if (issue) failDamaged(kind, name, describe(issue));
  return value;
}

function describe({ path, input, kind, expected, message }: v.BaseIssue<unknown>): string {
  const field = path?.map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  if (!field) return 'it is not a JSON object';
  const problem = input === undefined ? 'is missing' : kind === 'schema' ? `must be ${expected}` : message;
  return `${field.replace(/^\./, '')} ${problem}`;
}
