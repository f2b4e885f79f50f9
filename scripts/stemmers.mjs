import fs from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const PACKAGE = '@orama/stemmers';

/** The package's name for each language, by its code. */
const LANGUAGES = {
  ar: 'arabic',
  bg: 'bulgarian',
  da: 'danish',
  de: 'german',
  el: 'greek',
  en: 'english',
  es: 'spanish',
  fi: 'finnish',
  fr: 'french',
  ga: 'irish',
  hi: 'indian',
  hu: 'hungarian',
  hy: 'armenian',
  id: 'indonesian',
  it: 'italian',
  lt: 'lithuanian',
  ne: 'nepali',
  nl: 'dutch',
  no: 'norwegian',
  pt: 'portuguese',
  ro: 'romanian',
  ru: 'russian',
  sv: 'swedish',
  ta: 'tamil',
  tr: 'turkish',
  uk: 'ukrainian',
};

/** dist/stemmers/: a module for each language, which search publishes. The whole package is ten times their size. */
export async function bundleStemmers({ top, dist }) {
  const outdir = join(dist, 'stemmers');
  const licence = fs.readFileSync(join(top, 'node_modules', PACKAGE, 'LICENSE.md'), 'utf8');
  const { outputFiles } = await build({
    absWorkingDir: top,
    entryPoints: Object.entries(LANGUAGES).map(([code, name]) => ({ in: `${PACKAGE}/${name}`, out: code })),
    outdir,
    bundle: true,
    format: 'esm',
    minify: true,
    banner: { js: `/*! ${PACKAGE}. ${licence.split('\n')[0].trim()} Apache License 2.0. */` },
    write: false,
    logLevel: 'warning',
  });
  fs.mkdirSync(outdir, { recursive: true });
  return [...outputFiles, { path: join(outdir, 'LICENSE.txt'), text: licence }];
}
