import { canSpareMemory } from '../runtime/memory.js';

let isTight = false;

/**
 * V8 lets its heap grow to four times what is in use before it collects. For a very large site that is a gigabyte of
 * garbage. Only the command does this, since a script's process is not ours to tune.
 */
export function tightenHeapFor(files: number): void {
  if (isTight || canSpareMemory(files)) return;
  isTight = true;
  process.getBuiltinModule('node:v8').setFlagsFromString('--heap-growing-percent=15');
}
