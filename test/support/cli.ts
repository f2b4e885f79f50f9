import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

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
