import { bundle } from './bundle.mjs';

/** Many tests run the bundled command, so it must match the source. */
export async function setup() {
  try {
    await bundle();
  } catch (thrown) {
    if (!thrown.errors) throw thrown;
    // The run fails, but the tests that import source still say what is wrong with it.
    process.once('exit', () => (process.exitCode = 1));
  }
}
