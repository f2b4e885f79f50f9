import type { RootConfig } from '../config/types.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { SourceFacts } from './source.js';

/** Another generator's rules for the files of a root, which take the place of Pubmap's own. */
export interface Conventions {
  /** Stands for them in the store. */
  name: string;
  governs(root: RootConfig): boolean;
  /** Gives the test of whether a file or a folder, by its path in the source, is scanned. */
  scanning(root: RootConfig, projectDir: string): (path: string) => boolean;
  /** `undefined` for a file that is read as in a root that renders nothing. */
  read(path: string, bytes: Buffer, warnings: Diagnostic[]): SourceFacts | undefined;
}

export const conventionsOf = <T extends Conventions>(
  extensions: readonly { conventions?: T }[],
  root: RootConfig,
): T | undefined => extensions.find(({ conventions }) => conventions?.governs(root))?.conventions;
