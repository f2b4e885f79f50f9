import fs from 'fs-extra';
import { portablePath } from '../../config/paths.js';
import { Uri } from '../../location/index.js';
import { orNothing } from '../../runtime/or-nothing.js';
import type { Fields } from '../../text/values.js';

/** All paths are real and absolute. */
export interface Request {
  file: string;
  dir: string;
  /** The source folder of the entry's root, and those of all roots. */
  root: string;
  sourceFolders: string[];
  loadPaths: string[];
  site: Fields;
}

export const relativeLink = (folder: string, file: string): string =>
  portablePath(folder, file).split('/').map(Uri.encode).join('/');

export const isFile = (path: string): boolean => orNothing(() => fs.statSync(path).isFile()) ?? false;
