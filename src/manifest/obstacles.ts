/** `a` and `a/b` for `a/b/c`. */
export const foldersOf = (key: string): string[] => [...key.matchAll(/\//g)].map(({ index }) => key.slice(0, index));

/**
 * For each wanted path in a directory, the unwanted ones that must be deleted before it can be written: a file where a
 * folder is needed, the reverse, or the same name in another case, unless `isSameFile` tells the two apart.
 */
export function findObstacles(
  wanted: readonly string[],
  unwanted: readonly string[],
  isSameFile: (a: string, b: string) => boolean = () => true,
): Map<string, string[]> {
  const found = new Map<string, string[]>();
  if (unwanted.length === 0) return found;
  const add = (key: string, obstacle: string) => found.set(key, [...(found.get(key) ?? []), obstacle]);
  const [files, old] = [new Set(wanted), new Set(unwanted)];
  const folded = new Map(wanted.map((key) => [key.toLowerCase(), key]));
  for (const key of wanted) for (const folder of foldersOf(key)) if (old.has(folder)) add(key, folder);
  for (const key of unwanted) {
    for (const folder of foldersOf(key)) if (files.has(folder)) add(folder, key);
    const caseVariant = folded.get(key.toLowerCase());
    if (caseVariant !== undefined && isSameFile(key, caseVariant)) add(caseVariant, key);
  }
  return found;
}
