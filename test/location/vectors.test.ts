import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { DatabaseUri, Location, pathname, unix, Uri, win32 } from '../../src/location/index.js';

interface Row {
  op: string;
  args: any[];
  result: unknown;
}

const call = (target: any, op: string, args: unknown[]): unknown => target[op](...args);
const readRows = (file: URL): Row[] => JSON.parse(readFileSync(file, 'utf8'));
const runUri = ({ op, args: [text, ...rest] }: Row) => String(call(Uri.parse(text), op, rest));

/** The rows were recorded on Unix; on Windows, a path from the root also gets the current drive. */
const withoutDrive = (value: unknown) => (typeof value === 'string' ? value.replace(/^[A-Z]:/, '') : value);

const runners: Record<string, (row: Row) => unknown> = {
  location({ op, args: [path, url, ...names] }) {
    const base = new Location(path, url, { spec: unix });
    return op === 'new' ? base : call(base, op, names);
  },
  uri: runUri,
  'database-uri'({ args: [text], result }) {
    const uri = DatabaseUri.parse(text);
    return Object.fromEntries(Object.keys(result as object).map((key) => [key, uri[key as keyof DatabaseUri]]));
  },
  'spec-unix': ({ op, args }) => call(unix, op, args),
  'spec-win32': ({ op, args }) => call(win32, op, args),
  pathname: ({ op, args }) => withoutDrive(call(pathname, op, args)),
};

/** Gives a value the form it has in a row, where `null` stands for `undefined`. */
const asRecorded = (value: unknown) => JSON.parse(JSON.stringify(value, (_key, item) => item ?? null));

describe.each(Object.entries(runners))('%s.json', (name, run) => {
  test.each(readRows(new URL(`../fixtures/vectors/${name}.json`, import.meta.url)))('$op $args', (row) => {
    expect(asRecorded(run(row))).toEqual(row.result);
  });
});

test('the W3C cases of IRI resolution', ({ skip }) => {
  const file = new URL('../../../shared/standards/iri-resolution.json', import.meta.url);
  if (!existsSync(file)) skip('../shared/standards/iri-resolution.json is absent');
  const rows = readRows(file);
  expect(rows).toHaveLength(136);
  expect(rows.map((row) => ({ ...row, result: runUri(row) }))).toEqual(rows);
});
