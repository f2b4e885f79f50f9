const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };
const GRACE_MS = 1500;

let exitCode: number | undefined;

/** The code to exit with, once a signal has come. */
export const interruptExitCode = (): number | undefined => exitCode;

/**
 * Turns Ctrl-C and SIGTERM into an abort. Call it as late as possible: a handler cannot run while code is busy, whereas
 * without one either signal ends the process at once, even in a config's endless loop.
 */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const [name, code] of Object.entries(EXIT_CODES)) {
    // A second signal does not force an exit, because under "npm run" one Ctrl-C arrives twice.
    process.on(name, () => {
      exitCode ??= code;
      controller.abort();
      // Outputs survive a kill, so work that ignores the abort is cut off: `main` handles this uncaught throw and
      // exits.
      setTimeout(() => controller.signal.throwIfAborted(), GRACE_MS).unref();
      // Exit even if standard output cannot be flushed because its reader has stalled.
      setTimeout(() => process.exit(exitCode), 2 * GRACE_MS).unref();
    });
  }
  return controller.signal;
}
