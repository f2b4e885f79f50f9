/** Whether a name is a real entry of a folder, not `.`, `..` or nothing. */
export function isEntryName(name: string): boolean {
  return name !== '' && name !== '.' && name !== '..';
}

export function noUpwards(...names: (string | readonly string[])[]): string[] {
  return names.flat().filter((name) => name !== '.' && name !== '..');
}

/** Applies `.` and `..`. A root has no parent, so only a relative path keeps the `..` at its start. */
export function foldNames(names: readonly string[], isRooted: boolean): string[] {
  const folded: string[] = [];
  for (const name of names) {
    if (isEntryName(name)) folded.push(name);
    else if (name !== '..') continue;
    else if (folded.length > 0 && folded.at(-1) !== '..') folded.pop();
    else if (!isRooted) folded.push(name);
  }
  return folded;
}

/** The steps from one folded list of names to another: some `..`, then names. */
export function stepsBetween(from: readonly string[], to: readonly string[], ignoreCase: boolean): string[] {
  const key = (name: string | undefined) => (ignoreCase ? name?.toLowerCase() : name);
  let shared = 0;
  while (shared < from.length && key(from[shared]) === key(to[shared])) shared++;
  return [...from.slice(shared).fill('..'), ...to.slice(shared)];
}
