import { lazy } from '../runtime/libraries.js';

const levenshtein = lazy<typeof import('fastest-levenshtein')>(() => require('fastest-levenshtein'));

/** The candidate that `wrong` is most likely a typo of, if any is within `maxEdits` edits. */
export function nearest(
  wrong: string,
  candidates: Iterable<string>,
  maxEdits = Math.min(3, Math.ceil(wrong.length / 4)),
): string | undefined {
  const folded = wrong.toLowerCase();
  let best: string | undefined;
  let bestDistance = maxEdits + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wrong.length) >= bestDistance) continue;
    const edits = editsBetween(folded, candidate.toLowerCase());
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** The edit distance, with two swapped letters counted as one edit. */
function editsBetween(a: string, b: string): number {
  const edits = levenshtein().distance(a, b);
  return edits === 2 && [...a].sort().join() === [...b].sort().join() ? 1 : edits;
}

export function didYouMean(wrong: string, candidates: Iterable<string>, maxEdits?: number): string | undefined {
  const right = nearest(wrong, candidates, maxEdits);
  return right === undefined ? undefined : `Did you mean "${right}"?`;
}
