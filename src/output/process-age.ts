import { lazy } from '../runtime/libraries.js';

const childProcess = lazy<typeof import('node:child_process')>(() => require('node:child_process'));

/** When a process started, to within a second or two, or `undefined` if the system does not say. It starts a program. */
export function startOfProcess(pid: number): number | undefined {
  const age = `[int]((Get-Date) - (Get-Process -Id ${pid}).StartTime).TotalSeconds`;
  const [command, ...args] =
    process.platform === 'win32'
      ? ['powershell.exe', '-NoProfile', '-NonInteractive', '-Command', `$ErrorActionPreference = 'Stop'; ${age}`]
      : ['ps', '-o', 'etime=', '-p', String(pid)];
  // Taken first, so that a slow answer makes the process look older, never younger.
  const asked = Date.now();
  const { stdout } = childProcess().spawnSync(command!, args, { encoding: 'utf8', timeout: 10_000, windowsHide: true });
  // `ps` prints [[days-]hours:]minutes:seconds.
  if (!/^\s*\d+([-:]\d+){0,3}\s*$/.test(stdout ?? '')) return undefined;
  const [seconds = 0, minutes = 0, hours = 0, days = 0] = stdout.split(/[-:]/).map(Number).reverse();
  return asked - 1000 * (seconds + 60 * (minutes + 60 * (hours + 24 * days)));
}
