import { lazy } from '../runtime/libraries.js';

const levenshtein = lazy<typeof import('fastest-levenshtein')>(() => require('fastest-levenshtein'));

/** The candidate that `wrong` is most likely a slip for, if any is within `reach` edits. */
export function nearest(
  wrong: string,
  candidates: Iterable<string>,
  reach = Math.min(3, Math.ceil(wrong.length / 4)),
): string | undefined {
  const folded = wrong.toLowerCase();
  let best: string | undefined;
  let bestDistance = reach + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wrong.length) >= bestDistance) continue;
    const edits = editsBetween(folded, candidate.toLowerCase());
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** Two letters that changed places are one slip. */
function editsBetween(a: string, b: string): number {
  const edits = levenshtein().distance(a, b);
  return edits === 2 && [...a].sort().join() === [...b].sort().join() ? 1 : edits;
}

export function didYouMean(wrong: string, candidates: Iterable<string>, reach?: number): string | undefined {
  const right = nearest(wrong, candidates, reach);
  return right === undefined ? undefined : `Did you mean "${right}"?`;
}
