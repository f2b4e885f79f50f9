import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const TIME = '/usr/bin/time';

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Runs a command to its end, and gives its wall time and, where the system's `time` is there, its CPU time and memory. */
export function measure([command, ...args], cwd, env = {}) {
  const timed = existsSync(TIME) ? [TIME, process.platform === 'darwin' ? '-l' : '-v', command] : [command];
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(timed[0], [...timed.slice(1), ...args], {
    cwd,
    // Extra certificates add 50 ms to every start of Node, and few machines have them.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const ms = performance.now() - start;
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed in ${cwd}:\n${error?.message ?? stderr}`);
  const kilobytes = /Maximum resident set size \(kbytes\): (\d+)/.exec(stderr)?.[1];
  const bytes = /(\d+)\s+maximum resident set size/.exec(stderr)?.[1];
  const seconds = [...stderr.matchAll(/(?:User|System) time \(seconds\): ([\d.]+)|([\d.]+) (?:user|sys)\b/g)];
  const cpu = seconds.reduce((sum, [, linux, mac]) => sum + (linux ?? mac) * 1000, seconds.length > 0 ? 0 : NaN);
  return { ms, cpu, mb: kilobytes ? kilobytes / 1024 : bytes / 2 ** 20, stdout };
}

/** Writes out what the last run left in memory, so that the next does not pay for it. */
export const settleDisk = () => spawnSync('sync');

export const formatMs = (ms) => (ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(2)} s`);
export const formatMb = (mb) => (Number.isNaN(mb) ? 'unknown' : `${Math.round(mb)} MB`);

export function printTable(title, rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  const rule = line(widths.map((width) => '-'.repeat(width)));
  console.log(['', title, '', line(rows[0]), rule, ...rows.slice(1).map(line)].join('\n'));
}
