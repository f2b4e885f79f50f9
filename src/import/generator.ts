import type { Move } from './move.js';
import type { Project } from './project.js';

/** All that Pubmap knows of another generator lies behind one of these, in a folder of its own. */
export interface Generator {
  /** As `--from` takes it. */
  name: string;
  /** As its makers spell it. */
  title: string;
  /** The file that shows the project to be this generator's, which is its config if it has one. */
  detect(project: Project): string | undefined;
  /** Fills in `move`. With `--from`, there may be no `configFile`. It writes nothing, and runs none of the project's code. */
  read(project: Project, move: Move, configFile: string | undefined): void | Promise<void>;
}
