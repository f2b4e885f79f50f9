import { afterEach, expect, test, vi } from 'vitest';
import { needTool } from './tools.js';

afterEach(() => vi.unstubAllEnvs());

test('a missing tool skips its test', () => {
  vi.stubEnv('CI', undefined);
  const skip = vi.fn();
  needTool(skip, 'no-such-tool');
  expect(skip).toHaveBeenCalledWith('no-such-tool is not installed');
});

test('with CI=true, a missing tool fails its test and an installed one does not', () => {
  vi.stubEnv('CI', 'true');
  const skip = vi.fn();
  expect(() => needTool(skip, 'no-such-tool')).toThrow('no-such-tool is not installed');
  needTool(skip, process.execPath);
  expect(skip).not.toHaveBeenCalled();
});
