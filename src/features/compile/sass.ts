import { SourceMap, type SourceMapPayload } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import fs from 'fs-extra';
import type * as Sass from 'sass-embedded';
import { portablePath } from '../../config/paths.js';
import { type Diagnostic, fail, warning } from '../../diagnostics/diagnostic.js';
import { Uri } from '../../location/index.js';
import { mapCssLinks } from '../../markup/css-links.js';
import { loadSass, NO_SASS, placeOfSpan, sassFault, sassSyntaxOf } from '../../markup/sass.js';
import { isRooted, splitLink } from '../../site/links.js';
import { findBlock } from '../../sources/front-matter.js';
import { decodeText } from '../../text/decode.js';
import { isFile, relativeLink, type Request } from './paths.js';

const packageFolders = (dir: string): string[] => [
  join(dir, 'node_modules'),
  ...(dirname(dir) === dir ? [] : packageFolders(dirname(dir))),
];

/** Jekyll marks an entry with front matter, and fills in `site` below it. The lines keep their numbers. */
async function textOf(file: string, { site }: Request): Promise<string> {
  const text = decodeText(fs.readFileSync(file));
  const start = findBlock(text)?.bodyStart;
  if (start === undefined) return text;
  const body = text.slice(0, start).replace(/[^\n]/g, '') + text.slice(start);
  if (!/\{[{%]/.test(body)) return body;
  const { Liquid } = await import('liquidjs');
  return new Liquid({ templates: {}, locale: 'en' }).parseAndRender(body, { site });
}

/** The CSS of a Sass file, with a source map in it, and with its links as that file would write them. */
export async function compileSass(
  file: string,
  request: Request,
  warnings: Diagnostic[],
): Promise<{ css: string; files: string[] }> {
  const { dir, root, loadPaths } = request;
  const sass = loadSass(dir);
  if (!sass) fail('compile', NO_SASS.message, { hint: NO_SASS.hint });
  const placeOf = (span: Sass.SourceSpan | undefined) => placeOfSpan(dir, span) ?? { file: portablePath(dir, file) };
  const packages = packageFolders(dir).filter((folder) => fs.existsSync(folder));
  let made: Sass.CompileResult;
  try {
    made = await sass.compileStringAsync(await textOf(file, request), {
      url: pathToFileURL(file),
      syntax: sassSyntaxOf(file),
      loadPaths: [...loadPaths, root, ...packages],
      importers: [
        new sass.NodePackageImporter(dir),
        // As webpack names a package.
        {
          findFileUrl: (url: string) =>
            url.startsWith('~') && packages[0] ? pathToFileURL(join(packages[0], url.slice(1))) : null,
        },
      ],
      sourceMap: true,
      sourceMapIncludeSources: true,
      quietDeps: true,
      logger: {
        // Most sites would get hundreds of notices about a later Sass.
        warn: (message, { deprecation, span }) =>
          void (deprecation || warnings.push(warning('compile', message, placeOf(span)))),
        debug() {},
      },
    });
  } catch (thrown) {
    const { message, more, span } = sassFault(thrown);
    fail('compile', message, { ...placeOf(span), hint: more || 'Correct the Sass here.' });
  }

  const payload = made.sourceMap as unknown as SourceMapPayload;
  const map = new SourceMap(payload);
  const lines = made.css.split('\n').map((line, at) =>
    mapCssLinks(line, (link) => {
      const { path, suffix } = splitLink(link) ?? {};
      const { originalSource } = map.findEntry(at, line.indexOf(link)) as { originalSource?: string };
      const target =
        path &&
        !isRooted(path) &&
        originalSource?.startsWith('file:') &&
        resolve(dirname(fileURLToPath(originalSource)), Uri.decode(path));
      // Sass itself leaves a link alone, so many are written as the entry would.
      return target && isFile(target) ? relativeLink(dirname(file), target) + suffix : link;
    }),
  );
  const sources = payload.sources.map((url) =>
    url.startsWith('file:') ? relativeLink(dirname(file), fileURLToPath(url)) : url,
  );
  const encoded = Buffer.from(JSON.stringify({ ...payload, sources })).toString('base64');
  return {
    css: `${lines.join('\n')}\n/*# sourceMappingURL=data:application/json;base64,${encoded} */`,
    files: made.loadedUrls.filter(({ protocol }) => protocol === 'file:').map((url) => fileURLToPath(url)),
  };
}
