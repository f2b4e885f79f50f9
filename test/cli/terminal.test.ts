import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { CLI, plainEnv, runCli } from '../support/cli.js';
import { ROOT, siteWith, type TestSite } from '../support/site.js';
import { needTool } from '../support/tools.js';

const hasScript = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');
const ERASE_LINE = '\r\x1b[K';
const BAR = /Building \[[= ]+\] \d+\/\d+/;

const SLOW_CONFIG = `
import { setTimeout } from 'node:timers/promises';
const transform = () => setTimeout(600);
export default { roots: [${JSON.stringify(ROOT)}], plugins: [{ name: 'slow', transform }] };`;

const slowSite = () => siteWith({ 'content/index.md': '[x](nowhere.md)' }, SLOW_CONFIG);

/** What `pubmap build` sends to a real terminal. */
async function onTerminal(site: TestSite, flags = '', env = {}) {
  const { stdout } = await promisify(execFile)('script', ['-qec', `"$NODE" "$CLI" build ${flags}`, '/dev/null'], {
    cwd: site.dir,
    env: plainEnv({ NODE: process.execPath, CLI, SHELL: '/bin/sh', TERM: 'xterm', ...env }),
  });
  return stdout;
}

describe('on a terminal', () => {
  beforeEach(({ skip }) => {
    skip(process.platform !== 'linux', 'only the "script" of Linux takes these options');
    needTool(skip, 'the "script" of util-linux', hasScript);
  });

  test('a long build shows a bar, and erases it before its messages', async () => {
    const frames = (await onTerminal(await slowSite())).split(ERASE_LINE);
    expect(frames.at(-2)).toMatch(BAR);
    expect(frames.at(-1)).not.toMatch(BAR);
    expect(frames.at(-1)).toContain('\x1b[33mwarning:');
    expect(frames.at(-1)).toContain('Built public/');
  });

  test('NO_COLOR leaves the bar and takes the colour', async () => {
    const shown = await onTerminal(await slowSite(), '', { NO_COLOR: '1' });
    expect(shown).toMatch(BAR);
    expect(shown.replaceAll(ERASE_LINE, '')).not.toContain('\x1b');
  });

  test('--quiet and a dumb terminal get no bar', async () => {
    expect(await onTerminal(await slowSite(), '--quiet')).toBe('');
    expect(await onTerminal(await slowSite(), '', { TERM: 'dumb' })).not.toContain('\x1b');
  });
});

test('a pipe gets no bar', async () => {
  const { stderr } = await runCli(['build'], { cwd: (await slowSite()).dir });
  expect(stderr).toContain('[broken-link]');
  expect(stderr).not.toMatch(BAR);
});

test('the bar waits half a second before it shows', async () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => void vi.restoreAllMocks());
  const { ProgressBar } = await import('../../src/cli/reporter.js');
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  const bar = new ProgressBar();
  now.mockReturnValue(499);
  bar.update('Building', 1, 2);
  bar.erase();
  expect(write).not.toHaveBeenCalled();
  now.mockReturnValue(500);
  bar.update('Building', 1, 2);
  expect(write).toHaveBeenCalledWith(expect.stringMatching(BAR));
});
