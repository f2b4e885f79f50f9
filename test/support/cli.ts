import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { expect, onTestFinished } from 'vitest';

/** The bundled command, which the global setup keeps current. */
export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export interface CliOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

export interface CliResult {
  status: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

/** This process's environment, less what would change how the command prints. */
export function plainEnv(env: CliOptions['env'] = {}) {
  const unset = ['NO_COLOR', 'FORCE_COLOR', 'NODE_DISABLE_COLORS', 'CI'].map((name) => [name, undefined]);
  return { ...process.env, ...Object.fromEntries(unset), ...env };
}

/** Starts `pubmap`. `output` grows as it prints, and the process does not outlive the test. */
export function spawnCli(args: string[], { cwd, env }: CliOptions = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env: plainEnv(env) });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  const done = new Promise<CliResult>((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...output }));
  });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await done;
  });
  return { child, output, done };
}

export const runCli = (args: string[], options?: CliOptions): Promise<CliResult> => spawnCli(args, options).done;

/** The source files and packages whose code a call of the command runs, as V8's coverage tells. */
export async function modulesRunBy(args: string[], folder: string, { cwd, env }: CliOptions = {}): Promise<string> {
  fs.emptyDirSync(folder);
  const { status } = await runCli(args, { cwd, env: { ...env, NODE_V8_COVERAGE: folder } });
  expect(status).toBe(0);
  const scripts = fs.readdirSync(folder).flatMap((name) => fs.readJsonSync(`${folder}/${name}`).result);
  // In the bundle, each module is a function that is named for its file.
  const bundled = scripts.flatMap(({ functions }) => functions.filter(({ ranges }) => ranges[0].count > 0));
  return [...scripts.map(({ url }) => url), ...bundled.map(({ functionName }) => functionName)].join('\n');
}
