import type { Config } from '../config/types.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { State } from './state.js';
import type { BuildOptions, Explanation } from './types.js';

/** One build, as its phases share it. */
export interface Run {
  config: Config;
  options: BuildOptions;
  state: State;
  diagnostics: Diagnostic[];
  explanations: Explanation[];
  counts: { rendered: number; written: number; unchanged: number; removed: number };
}

export const isFailing = ({ diagnostics, options }: Run): boolean =>
  diagnostics.some(({ severity }) => severity === 'error' || (severity === 'warning' && options.strict));
