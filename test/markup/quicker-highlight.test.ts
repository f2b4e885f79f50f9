// highlight.js as it is installed is the oracle for the copy in the command's bundle.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import installed from 'highlight.js';
import { expect, test } from 'vitest';
import { EDITS, quickened } from '../../scripts/quicker-highlight.mjs';

const core = readFileSync(createRequire(import.meta.url).resolve('highlight.js/lib/core'), 'utf8');

const SAMPLES = [
  ...['src/markup/highlight.ts', 'templates/theme/search.liquid', '.ci/run', 'README.md', 'package.json'].map((file) =>
    readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8').slice(0, 1500),
  ),
  // Modes that end as they began, that refuse a match, and that hand over to other languages.
  'cat <<END\n$a\nEND\nx = R"ab(c)ab" + $tag$ d $tag$; f(<T,>(e) => <b c={`${html`<i>${1}</i>`}`}>&</b>); a.if; \'é\' [[ ( {',
];

test('each edit finds its one place', () => {
  expect(EDITS.map(([pattern]) => core.match(new RegExp(pattern, 'g'))?.length)).toEqual(EDITS.map(() => 1));
});

test('every grammar colours code as it does without the edits', () => {
  const module = { exports: installed };
  new Function('module', quickened(core))(module);
  const names = installed.listLanguages();
  for (const name of names) module.exports.registerLanguage(name, installed.getLanguage(name)!.rawDefinition!);
  expect(names.length).toBeGreaterThan(150);
  expect(module.exports).not.toBe(installed);
  for (const language of names) {
    const colour = (highlighter) => SAMPLES.map((code) => highlighter.highlight(code, { language }).value);
    expect(colour(module.exports), language).toEqual(colour(installed));
  }
});
