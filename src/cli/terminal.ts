import { messageOf, systemCode } from '../diagnostics/thrown.js';

const { stdout, stderr, env } = process;

const writeOut = stdout.write.bind(stdout);
export const writeMessage = stderr.write.bind(stderr);

let waitingResults = 0;

/** Both streams may lead to one slow pipe, where a result must not land in the middle of a message. */
export function writeResult(text: string, done?: () => void): void {
  if (waitingResults === 0 && stderr.writableLength === 0) return void writeOut(text, done);
  waitingResults++;
  writeMessage('', () => {
    waitingResults--;
    writeOut(text, done);
  });
}

let lostResult: unknown;

// A reader that has seen enough, such as "head", closes the pipe. The work goes on, and its exit code stands.
stdout.on('error', (thrown) => {
  if (systemCode(thrown) !== 'EPIPE') lostResult ??= thrown;
});
stderr.on('error', () => {});

/** Sends what a config or a plugin prints to standard error, so that standard output holds the result alone. */
export function reserveStdout(): void {
  stdout.write = writeMessage;
}

/** Whether someone watches standard error, on a terminal that can redraw a line. */
export const isInteractive = (): boolean => stderr.isTTY === true && env.TERM !== 'dumb';

export function wantsColor(): boolean {
  if (env.FORCE_COLOR) return !['0', 'false'].includes(env.FORCE_COLOR);
  return !env.NO_COLOR && isInteractive();
}

/** Exits though a config has left a timer or a connection open, but not before a slow reader has everything. */
export function exitWhenFlushed(code: number, codeIfLost: number): void {
  writeResult('', () =>
    // A stream reports an error after it has called back.
    setImmediate(() => {
      const complaint = lostResult ? `error: cannot print the result: ${messageOf(lostResult)}\n` : '';
      writeMessage(complaint, () => process.exit(lostResult ? codeIfLost : code));
    }),
  );
}
