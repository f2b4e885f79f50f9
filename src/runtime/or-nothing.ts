/** The result of work whose failure, for any cause, only means that there is none. */
export function orNothing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
