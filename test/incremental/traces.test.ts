import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isSettled } from '../../src/sources/stamp.js';
import { Traces } from '../../src/incremental/traces.js';

const read = fc.nat(400).map(String);
const readsOf = (texts: string[]) => texts.map((text) => ({ text }));
const jobs = fc.array(fc.array(read, { maxLength: 300, size: 'max' }), { maxLength: 6 });

test('a trace gives its first changed read, also after merging, compacting and saving', () => {
  const property = fc.property(jobs, jobs, fc.array(read), (others, lists, changed) => {
    const [traces, merged] = [new Traces(), new Traces()];
    for (const list of others) merged.add(readsOf(list));
    const added = lists.map((list) => traces.add(readsOf(list)));
    const places = merged.absorb(traces.nodes);
    const holders = added.map((trace) => ({ trace: places[trace]! }));
    const saved = new Traces(JSON.parse(JSON.stringify(merged.compact(holders).nodes)));
    const firstChanged = saved.checker((one) => !changed.includes(one));
    expect(holders.map(({ trace }) => firstChanged(trace))).toEqual(
      lists.map((list) => list.find((one) => changed.includes(one))),
    );
    expect(new Set(saved.nodes.filter((node) => typeof node === 'string'))).toEqual(new Set(lists.flat()));
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a menu of 2,000 pages, which each page reads but for its own entry, costs little for each', () => {
  const menu = Array.from({ length: 2000 }, (_, page) => ({ text: `title of ${page}` }));
  const traces = new Traces();
  for (const own of menu) traces.add(menu.filter((entry) => entry !== own));
  expect(traces.nodes.flat().length / menu.length).toBeLessThan(120);
});

test.each([
  ['long ago', 1_000.5, 1_000.5, true],
  ['just now', 99_990.5, 99_990.5, false],
  ['just now, with its mtime set back', 1_000.5, 99_990.5, false],
  ['a second ago, where times are whole seconds', 99_000, 99_000, false],
  ['by a clock that runs ahead', 200_000.5, 200_000.5, false],
])('the stamp of a file changed %s', (_, modified, changed, trusted) => {
  expect(isSettled([1, modified, changed, 1], 100_000)).toBe(trusted);
});
