import { expect, test } from 'vitest';
import { inLockstep } from '../../src/runtime/lockstep.js';

function run(sizes: number[]) {
  const log: string[] = [];
  const results = inLockstep(sizes, function* (size, index) {
    log.push(`read ${index}`);
    yield size;
    if (size < 0) throw new Error('bad');
    log.push(`write ${index}`);
    return size;
  });
  return { log, results };
}

test('items go through each stage together, and one that fails stops no other', () => {
  expect(run([1, -1, 0])).toEqual({
    log: ['read 0', 'read 1', 'read 2', 'write 0', 'write 2'],
    results: [{ value: 1 }, { failure: new Error('bad') }, { value: 0 }],
  });
});

test('an item that holds much does not wait', () => {
  expect(run([1, 10_000_000, 1]).log).toEqual(['read 0', 'read 1', 'write 1', 'read 2', 'write 0', 'write 2']);
});

test('results keep their order over many groups', () => {
  const sizes = Array.from({ length: 100 }, (_, index) => index * 5000);
  expect(run(sizes).results).toEqual(sizes.map((value) => ({ value })));
});
