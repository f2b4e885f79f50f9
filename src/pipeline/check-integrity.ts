import { hash } from 'node:crypto';
import fs from 'fs-extra';
import { orNothing } from '../runtime/or-nothing.js';
import type { Route } from '../site/route.js';

const STRONGEST_FIRST = ['sha512', 'sha384', 'sha256'];

/** Browsers take both alphabets of base64, with or without padding. */
const canonical = (digest: string) => digest.replaceAll('-', '+').replaceAll('_', '/').replace(/=+$/, '');

/**
 * Compares `integrity` attributes with the files as they were written, after any plugin's `transform`. The function
 * that it returns gives the right value if a browser would refuse the file, and otherwise `undefined`.
 */
export function integrityChecker(): (target: Route, integrity: string) => string | undefined {
  const digests = new Map<string, string | undefined>();
  return (target, integrity) => {
    const given = Array.from(integrity.matchAll(/(?<!\S)(sha\d+)-([^\s?]+)/gi), ([, name, digest]) => ({
      algorithm: name!.toLowerCase(),
      digest: canonical(digest!),
    }));
    const algorithm = STRONGEST_FIRST.find((name) => given.some((each) => each.algorithm === name));
    if (!algorithm) return undefined;
    const key = `${algorithm} ${target.id}`;
    if (!digests.has(key)) {
      const bytes = orNothing(() => fs.readFileSync(target.location.path));
      digests.set(key, bytes && hash(algorithm, bytes, 'base64'));
    }
    const actual = digests.get(key);
    const fits = !actual || given.some((each) => each.algorithm === algorithm && each.digest === canonical(actual));
    return fits ? undefined : `${algorithm}-${actual}`;
  };
}
