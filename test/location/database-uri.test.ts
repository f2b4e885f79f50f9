import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { DatabaseUri } from '../../src/location/index.js';
import { codeOf } from './error-code.js';

const { parse } = DatabaseUri;

test.each([
  ['db:PG://[::1]:1/a', { engine: 'pg', host: '::1', port: 1, defaultPort: 5432, dbname: 'a' }],
  ['sqlite::memory:', { dbname: ':memory:', host: undefined }],
  ['sqlite:///C:/@site/a.db', { dbname: 'C:/@site/a.db' }],
  ['pg://ann:a:b@c@h/x?user=ann@h', { user: 'ann', password: 'a:b@c', host: 'h' }],
  ['db:constructor://h', { hasRecognizedEngine: false, driver: undefined }],
])('%s is read and written back', (text, fields) => {
  expect(parse(text)).toMatchObject(fields);
  expect(String(parse(text))).toBe(text);
});

test.each([
  ['db:postgres://H:5432/a', 'pg://h/a'],
  ['db:sqlite3:///a.db', 'sqlite:a.db'],
  ['yugabyte://h/a', 'pg://h:5433/a'],
  ['db:Other://h:1', 'db:other://h:1'],
])('the canonical form of %s is %s', (text, canonical) => {
  expect(String(parse(text).canonical())).toBe(canonical);
});

test('with encodes new parts and removes undefined ones', () => {
  const uri = parse('pg://ann:old@h:1/a?x=1#f');
  expect(String(uri.with({ password: 'p@/ss', port: undefined, queryParams: undefined }))).toBe(
    'pg://ann:p%40%2Fss@h/a#f',
  );
  expect(String(uri.with({ engine: 'other' }))).toBe('db:other://ann:old@h:1/a?x=1#f');
  for (const changes of [{ port: -1 }, { port: 1.5 }, { port: 70000 }, { engine: 'a://b' }]) {
    expect(codeOf(() => uri.with(changes))).toBe('invalid-database-uri');
  }
});

describe('connectionOptions', () => {
  const login = { user: 'ann', password: 'p@ss' };

  test.each([
    ['postgres://ann:p%40ss@h/a?sslmode=require', 'pg', { ...login, host: 'h', port: 5432, database: 'a', ssl: true }],
    [
      'pg:a?sslmode=disable&host=/run&password=1',
      'pg',
      { host: '/run', port: 5432, database: 'a', password: '1', ssl: false },
    ],
    ['pg://h?sslkey=k', 'pg', { host: 'h', port: 5432, sslkey: 'k', connectionString: 'postgres://h:5432?sslkey=k' }],
    ['mariadb://h/?dateStrings=false', 'mysql2', { host: 'h', port: 3306, dateStrings: false }],
    ['sqlite:a.db?readonly=true#products', 'better-sqlite3', { filename: 'a.db', readonly: true }],
    ['sqlite:', 'better-sqlite3', { filename: ':memory:' }],
    ['mssql://h/a?encrypt=true', 'mssql', { server: 'h', port: 1433, database: 'a', options: { encrypt: true } }],
    ['oracle://ann:p%40ss@h/a', 'oracledb', { ...login, connectString: 'h:1521/a' }],
    ['db:mongo://h/a#products', 'mongodb', { url: 'mongodb://h:27017/a' }],
    ['firebird://h//a.fdb', 'node-firebird', { host: 'h', port: 3050, database: '/a.fdb' }],
  ])('%s', (text, driver, options) => {
    expect(parse(text).driver).toBe(driver);
    expect(parse(text).connectionOptions()).toStrictEqual(options);
  });

  test('an engine without a driver is refused', () => {
    expect(codeOf(() => parse('db2://h').connectionOptions())).toBe('unsupported-engine');
  });
});

describe('secrets', () => {
  test.each([
    ['db:pg://ann:s3cret@h/a?x=1', 'db:pg://ann:***@h/a?x=1'],
    ['pg://ann@h?%70assword=s3cret;s3cret&x=1;PWD=s3cret', 'pg://ann@h?%70assword=***&x=1;PWD=***'],
    ['sqlite:a.db?authToken=s3cret&api_key=s3cret', 'sqlite:a.db?authToken=***&api_key=***'],
    ['mssql://h/a;password=s3cret', 'mssql://h/a;password=***'],
  ])('%s is shown as %s', (text, shown) => {
    const uri = parse(text);
    expect(uri.redacted()).toBe(shown);
    expect(JSON.stringify({ uri }) + inspect({ uri }, { showHidden: false })).not.toContain('s3cret');
  });

  test.each([
    'pg://ann:s3cret/x@h/a',
    'pg://ann:12/s3cret@h/a',
    'pg://ann:12?s3cret@h/a',
    'pg://ann:#s3cret@h/a',
    'pg://ann:s3cret',
    'pg:ann:s3cret@h',
    'ann:s3cret@h',
    'other://ann:s3cret@h',
    'db://ann:s3cret@h',
  ])('%s is refused without being quoted', (text) => {
    expect(codeOf(() => parse(text))).toBe('invalid-database-uri');
    expect(() => parse(text)).not.toThrow(/s3cret/);
  });
});
