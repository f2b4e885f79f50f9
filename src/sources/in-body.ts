import { PubmapError } from '../diagnostics/diagnostic.js';

/** Runs `work` on the body of a file, which starts at `firstLine`, and restates its errors' lines as the file's. */
export function inBody<T>(firstLine: number, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof PubmapError)) throw thrown;
    throw new PubmapError(
      ...thrown.diagnostics.map((found) =>
        found.line && !found.file ? { ...found, line: found.line + firstLine - 1 } : found,
      ),
    );
  }
}
