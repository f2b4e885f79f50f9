import { sep } from 'node:path';
import type { Config } from '../config/types.js';
import type { BuildOptions, BuildResult } from '../pipeline/types.js';
import { shownPath } from './project-files.js';
import type { Reporter } from './reporter.js';

const PHASES = { read: 'Reading', write: 'Building' };

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The options through which a build tells how it is getting on. */
export function buildListeners(reporter: Reporter): Pick<BuildOptions, 'onProgress' | 'onWait'> {
  const update = reporter.progress();
  return {
    onProgress: ({ phase, done, total }) => update(PHASES[phase], done, total),
    onWait: (holder) => reporter.status(`Waiting for another build to finish: ${holder}`),
  };
}

export function summaryOf(result: BuildResult, config: Config, milliseconds: number): string {
  const { ok, rendered, written, unchanged, removed, diagnostics } = result;
  const faults = (['error', 'warning'] as const).flatMap((kind) => {
    const { length } = diagnostics.filter(({ severity }) => severity === kind);
    return length > 0 ? counted(length, kind) : [];
  });
  const time = milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  const outcome = `${ok ? 'Built' : 'Failed to build'} ${outputsOf(config)} in ${time}`;
  const counts = [`${counted(rendered, 'page')} rendered`, `${counted(written, 'file')} written`];
  if (unchanged > 0) counts.push(`${unchanged} unchanged`);
  if (removed > 0) counts.push(`${removed} removed`);
  return `${outcome}: ${[...counts, ...faults].join(', ')}`;
}

/** The outputs that lie in no other. */
function outputsOf({ roots }: Config): string {
  const outputs = [...new Set(roots.map(({ output }) => output))];
  const outermost = outputs.filter((output) => !outputs.some((other) => output.startsWith(other + sep)));
  return outermost.map((output) => shownPath(output) + sep).join(', ');
}
