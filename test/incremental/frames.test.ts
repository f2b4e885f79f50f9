import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeFrame, readFrames } from '../../src/incremental/store.js';
import { siteWith } from '../support/site.js';

test.each([0, 2000, 2001, 6000])('a frame with a list of %i reads back equal', async (length) => {
  const file = join((await siteWith({})).dir, 'store');
  const content = { head: { a: 1 }, list: Array.from({ length }, (_, at) => [`é語${at}`, null]), last: [] };
  writeFileSync(file, Buffer.concat(encodeFrame(content)));
  expect(readFrames(file, []).map((frame) => frame.content)).toEqual([content]);
});
