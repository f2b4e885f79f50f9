import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { siteWith } from '../support/site.js';

/** A zip archive whose files are stored as they are. */
function zip(files: Record<string, string>): Buffer {
  const numbers = (...values: number[]) => Buffer.from(new Uint32Array(values).buffer);
  const short = (...values: number[]) => Buffer.from(new Uint16Array(values).buffer);
  let [entries, list] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [name, text] of Object.entries(files)) {
    const facts = Buffer.concat([
      short(20, 0, 0, 0, 33),
      numbers(crc32(text), text.length, text.length),
      short(name.length, 0),
    ]);
    list = Buffer.concat([
      list,
      numbers(0x02014b50),
      short(20),
      facts,
      short(0, 0, 0),
      numbers(0, entries.length),
      Buffer.from(name),
    ]);
    entries = Buffer.concat([entries, numbers(0x04034b50), facts, Buffer.from(name + text)]);
  }
  const count = Object.keys(files).length;
  return Buffer.concat([
    entries,
    list,
    numbers(0x06054b50),
    short(0, 0, count, count),
    numbers(list.length, entries.length),
    short(0),
  ]);
}

const text = (at: string, value: string) => `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
const WORKBOOK = zip({
  'xl/workbook.xml': '<workbook xmlns:r="r"><sheets><sheet name="One" sheetId="1" r:id="a"/></sheets></workbook>',
  'xl/_rels/workbook.xml.rels': ['worksheet:a:worksheets/sheet1.xml', 'styles:b:styles.xml']
    .map((part) => part.split(':'))
    .map(
      ([type, id, target]) =>
        `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`,
    )
    .join('')
    .replace(/.+/, '<Relationships>$&</Relationships>'),
  'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
  'xl/worksheets/sheet1.xml': `<worksheet><sheetData><row r="1">${text('A1', 'Prices')}</row>
    <row r="3">${text('A3', 'name')}${text('B3', 'price')}${text('C3', 'day')}</row>
    <row r="4">${text('A4', 'a; "b"')}<c r="B4"><v>0.30000000000000004</v></c><c r="C4" s="1"><v>45352</v></c></row></sheetData></worksheet>`,
});

const READER = { 'content/a.json.liquid': '{{ data.prices | json }}' };

test('a workbook loads like CSV, and gives way to its export', async () => {
  const site = await siteWith({ ...READER, 'data/prices.xlsx': WORKBOOK, 'data/~$prices.xlsx': 'lock' });
  expect((await site.build()).diagnostics).toEqual([]);
  expect(JSON.parse(site.read('public/a.json'))).toEqual([{ name: 'a; "b"', price: '0.3', day: '2024-03-01' }]);
  site.write('data/prices.csv', 'name\nexported');
  await site.build();
  expect(site.read('public/a.json')).toContain('exported');
});

test.each([WORKBOOK.subarray(0, 300), 'name,price', ''])('a damaged one is an error that names it', async (bytes) => {
  const site = await siteWith({ ...READER, 'data/prices.xlsx': bytes });
  expect((await site.build()).diagnostics).toMatchObject([{ code: 'data', file: 'data/prices.xlsx' }]);
});
