import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCsv } from '../../../src/text/csv.js';
import { siteWith } from '../../support/site.js';
import { dataOf } from './load.js';

const parseCsv = (...input: Parameters<typeof readCsv>) => readCsv(...input).value;

const CLEAN = 'sku,name,price\n007,"Café, hot",9.50\n012,"5"" disk",\n';
const ROWS = [
  { sku: '007', name: 'Café, hot', price: '9.50' },
  { sku: '012', name: '5" disk', price: null },
];
const SEMICOLONS = 'sku;name;price\n007;Café, hot;9.50\n012;"5"" disk";\n';
const TABS = SEMICOLONS.replaceAll(';', '\t');

async function load(content, name = 't.csv') {
  const { data, diagnostics } = await dataOf(await siteWith({ [`data/${name}`]: content }));
  return { rows: data.t, diagnostics };
}

test.each([
  ['clean', CLEAN],
  ['with a mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['as Excel’s Unicode text', Buffer.from(`\ufeff${TABS}`, 'utf16le')],
  ['with semicolons', SEMICOLONS],
  ['with bars', SEMICOLONS.replaceAll(';', '|')],
  ['with a declared separator', `sep=:\n${SEMICOLONS.replaceAll(';', ':')}`],
  ['with semicolons, a title and empty rows', `Prices, spring;;\n;;\n${SEMICOLONS.replace('\n', '\n\n;;\n')};;\n`],
  ['with a bare title', `Prices\n\n${CLEAN}`],
  ['with empty columns', CLEAN.replace(/^(?=.)/gm, ',').replaceAll('\n', ',,\n')],
  ['typed by hand', 'sku , name, price\n007, "Café, hot" ,\u00a09.50\n012, 5" disk'],
  ['with guarded zeros', CLEAN.replace('007', '="007"').replace('012', '"=""012"""')],
  ['joined from two exports', CLEAN.replace('012', 'sku,name,price\n012')],
])('a table saved %s gives the same rows', async (_, content) => {
  expect(await load(content)).toEqual({ rows: ROWS, diagnostics: [] });
});

test('a .tsv file is read', async () => {
  expect((await load(TABS, 't.TSV')).rows).toEqual(ROWS);
});

test.each([
  ['a;b\n1,5;2,5\n3,5;4,5', { a: '1,5', b: '2,5' }],
  ['a,b\n1,x;y;z\n2,x;y;z', { a: '1', b: 'x;y;z' }],
  ['sep=,\ntags\nx;y\nx;z', { tags: 'x;y' }],
  ['tags\nx;y\nx;y', { tags: 'x;y' }],
  ['name\n"Tea, green"\nMilk', { name: 'Tea, green' }],
  ['a,b\n"one\n\ntwo",2', { a: 'one\n\ntwo', b: '2' }],
  [',a\n0,x', { column1: '0', a: 'x' }],
  ['#,a\n1,x', { '#': '1', a: 'x' }],
  ['Prices\nitem,2023,2024\nTea,1,2', { item: 'Tea', 2023: '1', 2024: '2' }],
  ['__proto__,a\nx,y', JSON.parse('{ "__proto__": "x", "a": "y" }')],
])('the first row of %j', (text, row) => {
  expect(parseCsv(text, ',')[0]).toEqual(row);
});

test.each([
  [`Exported:,today,\n\n${CLEAN}`, 'note', 3, 'taken as the header'],
  [`Prices\n${CLEAN}`, 'note', 2, 'taken as the header'],
  [`Item,,Cost\n${CLEAN}`, 'warning', 1, 'no name'],
  [`${CLEAN}Total,,9.50`, 'warning', 4, 'total'],
  ['', 'warning', undefined, 'empty'],
  [`${CLEAN}013,Tea, green,2`, 'error', 4, '4 cells'],
  ['a,b\nx,y,z\nx,y,z', 'error', 2, '3 cells'],
  ['name\nTea, green\nMilk\nRice', 'error', 2, '2 cells'],
  ['a,a\n1,2', 'error', 1, 'two columns'],
  ['a,b\n"x\ny",1\n2,"open\n3,z', 'error', 4, 'quote'],
  ['a,b\n1,"open\n2,"z"\n', 'error', 2, 'quote'],
  ['PK\x03\x04\x14\0\x06\0x', 'error', 1, 'workbook'],
])('%j gets a message', async (text, severity, line, cause) => {
  const [found, ...others] = (await load(text)).diagnostics;
  expect(found).toMatchObject({ severity, file: 'data/t.csv', message: expect.stringContaining(cause) });
  expect([found.line, others]).toEqual([line, []]);
});

test('short rows under a vast header are refused', () => {
  const header = Array.from({ length: 2000 }, (_, at) => `c${at}`).join();
  expect(() => parseCsv(`${header}\n${'x,y\n'.repeat(2000)}`, ',')).toThrow('lack more than');
});

test('any cells survive, with any separator', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a0 ,;|\t"\né'), maxLength: 6 }).map((text) => `x${text}x`);
  const rows = fc.array(fc.record({ a: cell, b: cell, c: cell }), { minLength: 1, maxLength: 5 });
  const property = fc.property(rows, fc.constantFrom(...',;\t'), (items, separator) => {
    const quote = (text) => (text.includes(separator) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const lines = [['a', 'b', 'c'], ...items.map(({ a, b, c }) => [a, b, c])];
    expect(parseCsv(lines.map((cells) => cells.map(quote).join(separator)).join('\n'), ',')).toEqual(items);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});
