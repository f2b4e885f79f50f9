import { expect, test } from 'vitest';
import { siteWith } from '../support/site.js';
import { codesOf, contentsOf, deployed, publish } from './deploying.js';
import { startS3 } from './s3-server.js';

const FILES = { 'content/a.txt': 'a', 'content/same.txt': 'same', 'content/n/1.txt': '1', 'content/n/2.txt': '2' };

test('a deploy to a directory keeps what it replaces, in the project, and never its own files', async () => {
  const theirs = { 'a.txt': 'theirs', n: 'a file', 'z.txt/inner': 'in a folder' };
  const site = await siteWith({ ...FILES, 'content/z.txt': 'z', '../www/same.txt': 'same', '../www/other': 'other' });
  for (const [name, text] of Object.entries(theirs)) site.write(`../www/${name}`, text);
  await site.build();
  await deployed(site, '../www', { dryRun: true });
  expect(site.exists('.pubmap-kept')).toBe(false);

  const { diagnostics } = await publish(site, '../www');
  expect(diagnostics).toMatchObject([{ code: 'kept', message: expect.stringContaining('replaced 3 files') }]);
  expect(contentsOf(site, '.pubmap-kept/1/www')).toEqual(theirs);
  expect(contentsOf(site, '../www')).toEqual({ ...contentsOf(site, 'public'), other: 'other' });

  site.write('content/a.txt', 'b');
  expect(codesOf(await publish(site, '../www'))).toEqual([]);
  site.write('../www/a.txt', 'hot fix');
  expect(codesOf(await publish(site, '../www'))).toEqual(['kept']);
  expect(contentsOf(site, '.pubmap-kept/2')).toEqual({ 'www/a.txt': 'hot fix' });
});

test('a deploy to a bucket downloads what it replaces, and replaces nothing that it cannot read', async () => {
  const site = await siteWith(FILES);
  const s3 = await startS3(site);
  await s3.put('p/a.txt', 'theirs');
  await s3.put('p/same.txt', 'same');
  await site.build();
  s3.interfere = ({ method, key }) => (method === 'GET' && key === 'p/a.txt' ? 403 : undefined);
  expect(codesOf(await deployed(site, 's3://site/p'))).toEqual(['s3']);
  expect(await s3.text('p/a.txt')).toBe('theirs');

  s3.interfere = () => {};
  const { diagnostics } = await publish(site, 's3://site/p');
  expect(diagnostics).toMatchObject([{ code: 'kept', message: expect.stringContaining('s3://site/p/a.txt') }]);
  site.write('content/a.txt', 'b');
  expect(codesOf(await publish(site, 's3://site/p'))).toEqual([]);
  await s3.put('p/a.txt', 'hot fix');
  site.write('content/a.txt', 'c');
  await publish(site, 's3://site/p');
  expect(contentsOf(site, '.pubmap-kept')).toEqual({ '1/s3/site/p/a.txt': 'theirs', '2/s3/site/p/a.txt': 'hot fix' });
});
