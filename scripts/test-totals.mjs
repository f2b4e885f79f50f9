/** A Vitest reporter that ends the output with "N passed, N failed". */
export default class Totals {
  #line;

  onInit() {
    process.once('exit', () => this.#line && console.log(this.#line));
  }

  onTestRunEnd(modules, unhandledErrors) {
    const count = (module, state) => [...module.children.allTests(state)].length;
    const sum = (of) => modules.reduce((total, module) => total + of(module), 0);
    // A file that does not load, or whose hook throws, fails with no failed test in it.
    const failed = sum((module) => count(module, 'failed') || Number(module.state() === 'failed'));
    this.#line = `${sum((module) => count(module, 'passed'))} passed, ${failed + unhandledErrors.length} failed`;
  }
}
