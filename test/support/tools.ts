import { spawnSync } from 'node:child_process';
import type { TestContext } from 'vitest';

/** Whether a command can be started. */
export const isInstalled = (command: string, flag = '--version', env = process.env): boolean =>
  spawnSync(command, [flag], { env }).error === undefined;

/** Skips a test whose tool is missing. With CI=true the test fails instead, so that a green run has tested everything. */
export function needTool(skip: TestContext['skip'], tool: string, isPresent = isInstalled(tool)): void {
  if (isPresent) return;
  if (process.env.CI === 'true') throw new Error(`${tool} is not installed, and with CI=true its tests may not skip`);
  skip(`${tool} is not installed`);
}
