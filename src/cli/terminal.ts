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

let stdoutError: unknown;

// A reader that has seen enough, such as "head", closes the pipe. The work goes on, and its exit code stands.
stdout.on('error', (thrown) => {
  if (systemCode(thrown) !== 'EPIPE') stdoutError ??= thrown;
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

/** Exits once all output is flushed, even if a config has left a timer or a connection open. */
export function exitWhenFlushed(code: number, codeIfStdoutFailed: number): void {
  writeResult('', () =>
    // A stream emits its error after the write's callback, so wait one turn for it.
    setImmediate(() => {
      const errorLine = stdoutError ? `error: cannot print the result: ${messageOf(stdoutError)}\n` : '';
      writeMessage(errorLine, () => process.exit(stdoutError ? codeIfStdoutFailed : code));
    }),
  );
}
