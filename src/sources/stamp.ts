import type { Stats } from 'node:fs';

/** What the file system says of a file. It only saves hashing: content decides. */
export type Stamp = [size: number, modified: number, changed: number, inode: number];

export const stampOf = ({ size, mtimeMs, ctimeMs, ino }: Stats): Stamp => [size, mtimeMs, ctimeMs, ino];

export const matches = (stamp: Stamp | undefined, stats: Stats): boolean =>
  stamp !== undefined &&
  stamp[0] === stats.size &&
  stamp[1] === stats.mtimeMs &&
  stamp[2] === stats.ctimeMs &&
  stamp[3] === stats.ino;

/** A second change within one tick of the file system's clock would leave the stamp as it is. */
export function isSettled([, modified, changed]: Stamp, now: number): boolean {
  const tick = modified % 1000 === 0 && changed % 1000 === 0 ? 2000 : 50;
  return now - changed > tick && Math.abs(now - modified) > tick;
}
