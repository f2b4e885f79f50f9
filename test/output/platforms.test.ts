import { hostname } from 'node:os';
import fs from 'fs-extra';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DirectoryStore } from '../../src/deploy/directory-store.js';
import type { RecordEntry } from '../../src/deploy/record.js';
import { moveIntoPlace, removeFile } from '../../src/output/atomic.js';
import { acquireLock } from '../../src/output/lock.js';
import { Writer } from '../../src/output/writer.js';
import { orNothing } from '../../src/runtime/or-nothing.js';
import { siteWith } from '../support/site.js';
import { needTool } from '../support/tools.js';

function pretendWindows() {
  const real = Object.getOwnPropertyDescriptor(process, 'platform')!;
  Object.defineProperty(process, 'platform', { value: 'win32' });
  onTestFinished(() => {
    Object.defineProperty(process, 'platform', real);
    vi.restoreAllMocks();
  });
}

test('Windows: a name that it cannot store is an error, in a build and in a deploy', async () => {
  const site = await siteWith();
  const bad = ['CON', 'nul.html', 'aux/index.html', 'a:b.html', 'etc./index.html', 'a /b', 'why?.html', 'COM1.tar.gz'];
  const good = ['console.html', 'com10/a.b', '.nojekyll'];
  const writer = new Writer({ dir: site.dir, manifest: site.path('m.json'), outputs: [site.path('public')] });
  const store = new DirectoryStore('www', site.path('../www'));
  pretendWindows();
  const names = [...bad, ...good];
  const results = await writer.write(
    names.map((uri) => ({ location: { path: site.path(`public/${uri}`), uri }, content: '' })),
  );
  expect(names.filter((_, index) => 'faults' in results[index]!)).toEqual(bad);
  expect(site.list()).toEqual(good.toSorted());
  expect(store.check(names.map((key) => ({ key }) as RecordEntry))).toHaveLength(bad.length);
});

test('Windows: a rename and a deletion outlast a program that has the file open', async () => {
  const site = await siteWith({ new: 'new', old: 'old' });
  pretendWindows();
  const busy = (code: string) => () => {
    throw Object.assign(new Error(code), { code });
  };
  vi.spyOn(fs, 'renameSync').mockImplementationOnce(busy('EPERM')).mockImplementationOnce(busy('EBUSY'));
  vi.spyOn(fs, 'unlinkSync').mockImplementationOnce(busy('EBUSY'));
  moveIntoPlace(site.path('new'), site.path('old'));
  expect(site.read('old')).toBe('new');
  removeFile(site.path('old'));
  expect(site.exists('old')).toBe(false);
});

test('with no /proc, a lock is taken from a reused process id, but not from a silent holder', async ({ skip }) => {
  needTool(skip, 'ps');
  const site = await siteWith();
  const space = orNothing(() => fs.readlinkSync('/proc/self/ns/pid')) ?? '';
  const lockTouched = (secondsAgo: number) => {
    site.write('lock', JSON.stringify({ pid: process.pid, host: hostname(), space, started: '', token: '' }));
    const time = Date.now() / 1000 - secondsAgo;
    fs.utimesSync(site.path('lock'), time, time);
    const stop = new AbortController();
    return acquireLock(site.path('lock'), { signal: stop.signal, onWait: () => stop.abort(new Error('waits')) });
  };
  await expect(lockTouched(0)).rejects.toThrow('waits');
  // This process is then older than the lock's last touch, which is too old to count as a heartbeat.
  await new Promise((resolve) => setTimeout(resolve, Math.max(0, 5000 - 1000 * process.uptime())));
  await expect(lockTouched(4.5)).rejects.toThrow('waits');
  (await lockTouched(process.uptime() + 10))();
  expect(site.exists('lock')).toBe(false);
});
