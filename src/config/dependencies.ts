import { dirname, join, resolve } from 'node:path';
import fs from 'fs-extra';
import { digest } from '../text/digest.js';

/** Paths that decide where a config's imports lead, each with what was there, if only nothing. */
export type ConfigDependencies = Record<string, string>;

/** The endings that esbuild tries. */
const ENDINGS = ['.tsx', '.ts', '.jsx', '.js', '.css', '.json'];

/** Where `path` really is, and for a package.json, what it says. */
export function observe(path: string): string {
  if (!fs.existsSync(path)) return '';
  const real = fs.realpathSync.native(path);
  return path.endsWith('package.json') ? `${real} ${digest(fs.readFileSync(real))}` : real;
}

/** Every path whose coming, going or relinking could send `specifier`, imported from `folder`, somewhere else. */
export function pathsTried(specifier: string, folder: string, isPackage: boolean): string[] {
  const folders = foldersUpFrom(folder);
  const scopes = folders.map((above) => join(above, 'package.json'));
  if (!isPackage) return [...scopes, ...spellingsOf(resolve(folder, specifier))];
  const name = /^(@[^/]*\/)?[^/]*/.exec(specifier)![0];
  const homes = folders.map((above) => join(above, 'node_modules', name));
  return [...scopes, ...homes.flatMap((home) => [home, join(home, 'package.json')])];
}

function spellingsOf(path: string): string[] {
  return [
    path,
    path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'),
    join(path, 'package.json'),
    ...ENDINGS.flatMap((ending) => [path + ending, join(path, `index${ending}`)]),
  ];
}

export const foldersUpFrom = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
