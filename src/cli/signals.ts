const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };
const GRACE_MS = 1500;

let exitCode: number | undefined;

/** The code to exit with, once a signal has come. */
export const interruptExitCode = (): number | undefined => exitCode;

/**
 * Turns Ctrl-C and SIGTERM into an abort. Call it as late as possible: a handler cannot run while code is busy,
 * whereas until now either signal ends the process at once, even in a config's endless loop.
 */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const [name, code] of Object.entries(EXIT_CODES)) {
    // There is no shortcut on a second signal, because "npm run" passes on the Ctrl-C that we also get ourselves.
    process.on(name, () => {
      exitCode ??= code;
      controller.abort();
      // Outputs survive a kill, so work that ignores the abort is not waited for: the throw ends the call.
      setTimeout(() => controller.signal.throwIfAborted(), GRACE_MS).unref();
      // Nor is a reader that has stopped reading.
      setTimeout(() => process.exit(exitCode), 2 * GRACE_MS).unref();
    });
  }
  return controller.signal;
}
