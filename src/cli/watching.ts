import { once } from 'node:events';
import type { ConfigInput } from '../config/load.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Watcher, WatchOptions } from '../watch/types.js';
import { buildListeners, summaryOf } from './build-report.js';
import type { Reporter } from './reporter.js';
import { abortOnSignals } from './signals.js';

export const WATCH_FLAGS = {
  '--drafts': 'Also publish drafts',
  '--now <date>': 'Go by this time, for scheduled pages',
  '--strict': 'Treat warnings as errors',
  '--explain': 'Say why each page was rendered',
  '--poll': 'Look for changes at intervals, on network and container mounts',
};

export type WatchFlags = Pick<WatchOptions, 'drafts' | 'now' | 'isPreviewed' | 'strict' | 'explain' | 'poll'>;

/** Starts a watcher that prints each build. A warning is printed when it appears, and after that only counted. */
export async function watchAndReport(input: ConfigInput, flags: WatchFlags, reporter: Reporter): Promise<Watcher> {
  const { drafts, now, isPreviewed, strict, explain, poll } = flags;
  const { startWatching } = await import('../watch/watcher.js');
  let listeners = buildListeners(reporter);
  const watcher = await startWatching(input, {
    drafts,
    now,
    isPreviewed,
    strict,
    explain,
    poll,
    onProgress: (progress) => listeners.onProgress?.(progress),
    onWait: (holder) => listeners.onWait?.(holder),
  });
  const identity = ({ file, code, message }: Diagnostic) => JSON.stringify([file, code, message]);
  let known = new Set<string>();
  watcher.on('start', () => (listeners = buildListeners(reporter)));
  watcher.on('build', (result) => {
    const { ok, diagnostics, explanations, milliseconds } = result;
    reporter.eraseProgress();
    reporter.explanations(explanations);
    reporter.diagnostics(diagnostics.filter((found) => found.severity === 'error' || !known.has(identity(found))));
    known = new Set(diagnostics.map(identity));
    reporter.json(result);
    reporter.summary(
      ok,
      watcher.config ? summaryOf(result, watcher.config, milliseconds) : 'Failed to load the config',
    );
  });
  return watcher;
}

/** Resolves on Ctrl-C or SIGTERM. */
export async function untilStopped(): Promise<void> {
  await once(abortOnSignals(), 'abort');
}
