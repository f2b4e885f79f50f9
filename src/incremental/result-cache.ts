import { join } from 'node:path';
import fs from 'fs-extra';
import { orNothing } from '../runtime/or-nothing.js';
import { sha256 } from '../text/digest.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const DAYS_UNUSED = 14;
const CHECKSUM_LENGTH = 64;

/** The key of the source map of the output that has this SHA-256. Only the preview serves one. */
export const sourceMapKey = (outputDigest: string): string => sha256(`source map ${outputDigest}`);

/**
 * Costly results, each in a file that is named by a SHA-256 of all that it was made from. Anything here can be made
 * again, so a file that is damaged or cannot be written is only a miss.
 */
export class ResultCache {
  readonly #folder: string;

  constructor(cache: string) {
    this.#folder = join(cache, 'results');
  }

  get(key: string): Buffer | undefined {
    const stored = orNothing(() => fs.readFileSync(join(this.#folder, key)));
    const bytes = stored?.subarray(CHECKSUM_LENGTH);
    return bytes && sha256(bytes) === stored!.toString('latin1', 0, CHECKSUM_LENGTH) ? bytes : undefined;
  }

  set(key: string, bytes: Buffer): void {
    orNothing(() => fs.outputFileSync(join(this.#folder, key), Buffer.concat([Buffer.from(sha256(bytes)), bytes])));
  }

  /** Removes what no build has used for a while. A file's time says when one last did. */
  sweep(keysInUse: () => Set<string>, now: number): void {
    const keys = fs.existsSync(this.#folder) ? fs.readdirSync(this.#folder) : [];
    const used = keys.length > 0 && keysInUse();
    for (const key of keys) {
      const file = join(this.#folder, key);
      orNothing(() => {
        const days = (now - fs.statSync(file).mtimeMs) / DAY_MS;
        if (used && used.has(key)) return days > 1 && fs.utimesSync(file, now / 1000, now / 1000);
        return days > DAYS_UNUSED && fs.removeSync(file);
      });
    }
  }
}
