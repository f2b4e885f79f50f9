import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';

/** The folders of test/ that stand for no folder of src/. */
const BESIDE = ['fixtures', 'package', 'real-sites', 'support'];
/** These may be on either side alone: both are tested mostly through whole builds. */
const UNPAIRED = ['features', 'runtime'];

const entriesOf = (folder: string) =>
  readdirSync(new URL(`../../${folder}/`, import.meta.url), { withFileTypes: true });

const foldersOf = (folder: string, except: string[]) =>
  entriesOf(folder)
    .filter((entry) => entry.isDirectory() && !except.includes(entry.name))
    .map(({ name }) => name)
    .sort();

test('test/ has the folders of src/', () => {
  expect(foldersOf('test', [...BESIDE, ...UNPAIRED])).toEqual(foldersOf('src', UNPAIRED));
});

test.each(['test', 'test/features'])('no test lies loose in %s/', (folder) => {
  expect(entriesOf(folder).flatMap(({ name }) => (name.endsWith('.ts') ? name : []))).toEqual([]);
});
