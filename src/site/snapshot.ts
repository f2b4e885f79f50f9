import type { Settings } from '../config/types.js';
import type { DataFacts } from '../sources/data.js';
import type { Source } from '../sources/source.js';
import type { Templates } from '../sources/templates.js';
import type { Fields } from '../text/values.js';
import type { Expansion } from './unrouted-page.js';

/** All that a build found on disk, as plain data. Routing and rendering are functions of it, on any thread. */
export interface Snapshot {
  settings: Settings;
  drafts: boolean;
  sources: Source[];
  templates: Templates;
  data: Fields;
  dataFacts: DataFacts;
  /** The names in `data` that could not be read. */
  failedData: string[];
  /** The pages of each source that has `each`, by its id. */
  expansions: Map<string, Expansion[]>;
  /** Changes with the code of the plugins that transform outputs, and is empty if none does. */
  transformDigest: string;
  /** Changes with the code of the plugins. */
  codeDigest: string;
  /** The time that the build goes by, in milliseconds. A job that reads it must ask the `clock` question. */
  now: number;
  /** What features have worked out ahead of routing, each under its own name. */
  prepared: Record<string, unknown>;
  /** Differs in every build, so that whatever reads the clock is never fresh. */
  buildId: string;
}
