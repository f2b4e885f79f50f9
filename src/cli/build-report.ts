import { sep } from 'node:path';
import type { Config } from '../config/types.js';
import type { BuildOptions, BuildResult } from '../pipeline/types.js';
import { displayPath } from './project-files.js';
import { tightenHeapFor } from './heap.js';
import type { Reporter } from './reporter.js';

const PHASES = { read: 'Reading', write: 'Building' };

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The callbacks that show a build's progress, and its wait for the lock. */
export function buildListeners(reporter: Reporter): Pick<BuildOptions, 'onProgress' | 'onWait'> {
  const update = reporter.progress();
  return {
    onProgress({ phase, done, total }) {
      tightenHeapFor(total);
      update(PHASES[phase], done, total);
    },
    onWait: (holder) => reporter.status(`Waiting for another build to finish: ${holder}`),
  };
}

export function summaryOf(result: BuildResult, config: Config, milliseconds: number): string {
  const { ok, rendered, written, unchanged, removed, diagnostics } = result;
  const problems = (['error', 'warning'] as const).flatMap((kind) => {
    const { length } = diagnostics.filter(({ severity }) => severity === kind);
    return length > 0 ? counted(length, kind) : [];
  });
  const time = milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  const outcome = `${ok ? 'Built' : 'Failed to build'} ${outputsOf(config)} in ${time}`;
  const counts = [`${counted(rendered, 'page')} rendered`, `${counted(written, 'file')} written`];
  if (unchanged > 0) counts.push(`${unchanged} unchanged`);
  if (removed > 0) counts.push(`${removed} removed`);
  return `${outcome}: ${[...counts, ...problems].join(', ')}`;
}

/** Lists the output folders, leaving out those nested in another. */
function outputsOf({ roots }: Config): string {
  const outputs = [...new Set(roots.map(({ output }) => output))];
  const outermost = outputs.filter((output) => !outputs.some((other) => output.startsWith(other + sep)));
  return outermost.map((output) => displayPath(output) + sep).join(', ');
}
