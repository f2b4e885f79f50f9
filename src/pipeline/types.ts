import type { Diagnostic } from '../diagnostics/diagnostic.js';

export interface BuildOptions {
  /** The folder that a config's path, or a config object's own paths, are relative to. */
  cwd?: string;
  /** Also publish drafts. */
  drafts?: boolean;
  /** Treat warnings as errors. */
  strict?: boolean;
  /** The time to go by in place of the clock's. Text is read like a date in front matter. */
  now?: string | Date;
  /** Ignore the cache. */
  force?: boolean;
  /** Say, in `explanations`, why each page was rendered. */
  explain?: boolean;
  /** Stops the build, which then rejects. Every output stays whole. */
  signal?: AbortSignal;
  onProgress?: (progress: BuildProgress) => void;
  /** Called once if another build holds the lock, with a description of it. This build waits its turn. */
  onWait?: (holder: string) => void;
  /** @internal For a preview: heavy late jobs that have not started after this many milliseconds are left for the next build. */
  heavyWorkMs?: number | undefined;
}

export interface BuildProgress {
  phase: 'read' | 'write';
  done: number;
  total: number;
}

export interface Explanation {
  url: string;
  /** The page's source, relative to the project folder. */
  file?: string;
  reason: string;
}

export interface BuildResult {
  ok: boolean;
  /** Pages whose templates ran. */
  rendered: number;
  /** This count and the next two are of files in the roots' outputs. */
  written: number;
  unchanged: number;
  removed: number;
  diagnostics: Diagnostic[];
  explanations?: Explanation[];
  /** When the next scheduled page appears or expires, as an ISO time in UTC. */
  nextChange?: string;
}
