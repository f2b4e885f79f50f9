import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fs from 'fs-extra';
import { systemCode } from '../diagnostics/thrown.js';
import { orNothing } from '../runtime/or-nothing.js';
import { blame, discard } from './atomic.js';

interface Holder {
  pid: number;
  host: string;
  /** Tells apart containers that share a host name, in which one number means different processes. */
  space: string;
  /** Tells the holder from a later process with its number. */
  started: string;
  token: string;
}

const HEARTBEAT_MS = 2_000;
/** A holder that cannot be looked up is dead once it has been silent for this long. */
const SILENCE_MS = 30_000;
/** Time enough for a live process to get from one system call to the next. */
const MOMENT_MS = 1_500;
const POLL_MS = 40;

const processSpace = () => orNothing(() => fs.readlinkSync('/proc/self/ns/pid')) ?? '';

/** Empty where the system does not say. A process that has ended but is not yet reaped has no start. */
function startOf(pid: number): string {
  const fields = orNothing(() => fs.readFileSync(`/proc/${pid}/stat`, 'latin1').split(') ').at(-1)!.split(' '));
  return fields?.[0] === 'Z' ? 'ended' : (fields?.[19] ?? '');
}

const ageOf = (file: string) => Math.abs(Date.now() - (orNothing(() => fs.lstatSync(file).mtimeMs) ?? Date.now()));

function isAlive(file: string, holder: Holder | undefined): boolean {
  if (!Number.isInteger(holder?.pid) || holder!.pid <= 0) return ageOf(file) < MOMENT_MS;
  const { pid, host, space, started } = holder!;
  if (host !== hostname() || space !== processSpace()) return ageOf(file) < SILENCE_MS;
  try {
    process.kill(pid, 0);
  } catch (thrown) {
    if (systemCode(thrown) === 'ESRCH') return false;
  }
  return [started, ''].includes(startOf(pid));
}

function create(file: string, text: string): boolean {
  try {
    fs.writeFileSync(file, text, { flag: 'wx' });
    return true;
  } catch (thrown) {
    if (systemCode(thrown) === 'EEXIST') return false;
    discard(file);
    throw blame(thrown, file);
  }
}

const textOf = (file: string) => orNothing(() => fs.readFileSync(file, 'utf8'));

/** Of several that find one holder dead, only one may remove its lock, or another would remove the new one. */
function breakLock(file: string, deadText: string | undefined): boolean {
  const guard = `${file}.break`;
  if (!create(guard, '')) {
    if (ageOf(guard) > MOMENT_MS) discard(guard);
    return false;
  }
  try {
    if (textOf(file) === deadText) fs.removeSync(file);
  } finally {
    discard(guard);
  }
  return true;
}

export interface LockOptions {
  signal?: AbortSignal | undefined;
  onWait?: ((holder: string) => void) | undefined;
}

/** Waits for the lock, taking it over from a dead holder. Returns the function that gives it up. */
export async function acquireLock(file: string, { signal, onWait }: LockOptions = {}): Promise<() => void> {
  const { pid } = process;
  const own = JSON.stringify({
    pid,
    host: hostname(),
    space: processSpace(),
    started: startOf(pid),
    token: randomUUID(),
  });
  fs.ensureDirSync(dirname(file));
  let announced = false;
  while (!create(file, own)) {
    const text = textOf(file);
    const holder = orNothing(() => JSON.parse(text!) as Holder);
    if (!isAlive(file, holder)) {
      if (breakLock(file, text)) continue;
    } else if (holder && !announced) {
      announced = true;
      onWait?.(`process ${holder.pid} on ${holder.host}`);
    }
    await sleep(POLL_MS);
    signal?.throwIfAborted();
  }
  // A process may have been killed while it broke a lock.
  if (fs.existsSync(`${file}.break`)) discard(`${file}.break`);
  const heartbeat = setInterval(
    () => orNothing(() => fs.utimesSync(file, new Date(), new Date())),
    HEARTBEAT_MS,
  ).unref();
  return () => {
    clearInterval(heartbeat);
    if (textOf(file) === own) discard(file);
  };
}
