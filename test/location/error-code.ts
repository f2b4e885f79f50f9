import { LocationError, type LocationErrorCode } from '../../src/location/index.js';

/** The code of the toolkit error that `action` throws, if any. Any other error fails the test. */
export function codeOf(action: () => unknown): LocationErrorCode | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof LocationError) return error.code;
    throw error;
  }
}
