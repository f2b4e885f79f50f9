import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fs from 'fs-extra';
import { systemCode } from '../diagnostics/thrown.js';
import { orNothing } from '../runtime/or-nothing.js';
import { blame, discard, whenNotBusy } from './atomic.js';
import { startOfProcess } from './process-age.js';

interface LockHolder {
  pid: number;
  host: string;
  /** The PID namespace. Containers may share a host name, and one process id then means different processes. */
  space: string;
  /** The process's start time, which tells the holder from a later process that reuses its id. */
  started: string;
  token: string;
}

const HEARTBEAT_MS = 2_000;
/** A holder on another machine or in another container counts as dead after this long without a heartbeat. */
const HEARTBEAT_TIMEOUT_MS = 30_000;
/** How long a live process may take to fill a lock file that it has created, or to finish breaking a lock. */
const GRACE_MS = 1_500;
const POLL_MS = 40;
/** How far off the start time that the system reports may be. */
const START_ERROR_MS = 2_000;

/** What the system has said of each process id during one wait, as asking is slow. */
type ProcessStarts = Map<number, number | undefined>;

const pidNamespace = () => orNothing(() => fs.readlinkSync('/proc/self/ns/pid')) ?? '';

/** A process's start time from /proc: empty where there is no /proc, and `ended` for a zombie. */
function startTimeOf(pid: number): string {
  const fields = orNothing(() => fs.readFileSync(`/proc/${pid}/stat`, 'latin1').split(') ').at(-1)!.split(' '));
  return fields?.[0] === 'Z' ? 'ended' : (fields?.[19] ?? '');
}

const ageOf = (file: string) => Math.abs(Date.now() - (orNothing(() => fs.lstatSync(file).mtimeMs) ?? Date.now()));

function isAlive(file: string, holder: LockHolder | undefined, starts: ProcessStarts): boolean {
  if (!Number.isInteger(holder?.pid) || holder!.pid <= 0) return ageOf(file) < GRACE_MS;
  const { pid, host, space, started } = holder!;
  if (host !== hostname() || space !== pidNamespace()) return ageOf(file) < HEARTBEAT_TIMEOUT_MS;
  try {
    process.kill(pid, 0);
  } catch (thrown) {
    if (systemCode(thrown) === 'ESRCH') return false;
  }
  const present = startTimeOf(pid);
  if (present === 'ended') return false;
  if (started && present) return started === present;
  return ageOf(file) < 2 * HEARTBEAT_MS || isSilentHolder(file, pid, starts);
}

/**
 * Without /proc, whether the process with the holder's id is the holder, busy or suspended. One that started after the
 * last heartbeat has only reused the id. If the system does not say when it started, silence decides.
 */
function isSilentHolder(file: string, pid: number, starts: ProcessStarts): boolean {
  if (!starts.has(pid)) starts.set(pid, startOfProcess(pid));
  const start = starts.get(pid);
  if (start === undefined) return ageOf(file) < HEARTBEAT_TIMEOUT_MS;
  return Date.now() - start > ageOf(file) - START_ERROR_MS;
}

function create(file: string, text: string): boolean {
  try {
    whenNotBusy(() => fs.writeFileSync(file, text, { flag: 'wx' }));
    return true;
  } catch (thrown) {
    if (systemCode(thrown) === 'EEXIST') return false;
    discard(file);
    throw blame(thrown, file);
  }
}

const textOf = (file: string) => orNothing(() => fs.readFileSync(file, 'utf8'));

/** Removes a dead holder's lock. A guard file admits one waiter at a time, lest one remove another's new lock. */
function breakLock(file: string, staleText: string | undefined): boolean {
  const guard = `${file}.break`;
  if (!create(guard, '')) {
    if (ageOf(guard) > GRACE_MS) discard(guard);
    return false;
  }
  try {
    if (textOf(file) === staleText) whenNotBusy(() => fs.removeSync(file));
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
    space: pidNamespace(),
    started: startTimeOf(pid),
    token: randomUUID(),
  });
  fs.ensureDirSync(dirname(file));
  let announced = false;
  const starts: ProcessStarts = new Map();
  while (!create(file, own)) {
    const text = textOf(file);
    const holder = orNothing(() => JSON.parse(text!) as LockHolder);
    if (!isAlive(file, holder, starts)) {
      if (breakLock(file, text)) continue;
    } else if (holder && !announced) {
      announced = true;
      onWait?.(`process ${holder.pid} on ${holder.host}`);
    }
    await sleep(POLL_MS);
    signal?.throwIfAborted();
  }
  // A process may have been killed while it broke a lock.
  if (fs.pathExistsSync(`${file}.break`)) discard(`${file}.break`);
  const heartbeat = setInterval(
    () => orNothing(() => fs.utimesSync(file, new Date(), new Date())),
    HEARTBEAT_MS,
  ).unref();
  return () => {
    clearInterval(heartbeat);
    if (textOf(file) === own) discard(file);
  };
}
