import { join, posix, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as Sass from 'sass-embedded';
import { portablePath } from '../../config/paths.js';
import { fail } from '../../diagnostics/diagnostic.js';
import { Reads } from '../../incremental/questions.js';
import { loadSass, NO_SASS, placeOfSpan, SASS_PACKAGE, sassFault, sassSyntaxOf } from '../../markup/sass.js';
import { QUESTIONS } from '../../render/questions.js';
import { decodeText } from '../../text/decode.js';
import { fieldsOf, textOf, textsOf } from './config.js';
import type { Runner } from './runner.js';

/** The files that an import may mean. */
function candidatesFor(path: string): string[] {
  const endings = /\.(s[ac]ss|css)$/.test(path) ? [''] : ['.scss', '.sass', '.css', '/_index.scss', '/index.scss'];
  const partial = posix.join(posix.dirname(path), `_${posix.basename(path)}`);
  return endings.flatMap((ending) => [partial + ending, path + ending]);
}

/** Sass after Liquid, which may have written any part of it. Its imports are read through the job. */
export class Stylesheets {
  /** A layout may put one stylesheet into every page. */
  #made = { buildId: '', byText: new Map<string, { css: string; reads: Reads }>() };
  readonly #runner: Runner;

  constructor(runner: Runner) {
    this.#runner = runner;
  }

  /** `file` is the name in the project of the file that holds `text`. */
  compile(text: string, file: string, syntax: Sass.Syntax = sassSyntaxOf(file)): string {
    const { job, context } = this.#runner;
    job.reader.ask(QUESTIONS.library, SASS_PACKAGE);
    const sass = loadSass(job.settings.dir);
    if (!sass) {
      this.#runner.warn(`its Sass is left out, as ${NO_SASS.message}`, { file, hint: NO_SASS.hint });
      return '';
    }
    const { buildId } = context.snapshot;
    if (this.#made.buildId !== buildId) this.#made = { buildId, byText: new Map() };
    const key = [syntax, file, text].join('\0');
    const made = this.#made.byText.get(key);
    if (made) {
      job.reader.reads.addAll(made.reads);
      return made.css;
    }
    const reads = new Reads();
    const css = job.reader.noting(reads, () => this.#run(sass, text, file, syntax));
    this.#made.byText.set(key, { css, reads });
    return css;
  }

  #folders(file: string): string[] {
    const runner = this.#runner;
    const { source, jekyll } = runner.root.config;
    const settings = fieldsOf(runner.setting('sass'));
    const own = [textOf(settings.sass_dir) ?? '_sass', ...textsOf(settings.load_paths)];
    const theme = typeof jekyll === 'object' && jekyll.theme ? [join(source, jekyll.theme, '_sass')] : [];
    const top = join(source, textOf(runner.setting('source')) ?? '');
    const { dir } = runner.job.settings;
    return [...own.map((folder) => join(top, folder)), ...theme, resolve(dir, file, '..')].map((folder) =>
      portablePath(dir, folder),
    );
  }

  #run(sass: typeof Sass, text: string, file: string, syntax: Sass.Syntax): string {
    const { job, context } = this.#runner;
    const { dir } = job.settings;
    const nameOf = (url: string | URL) => portablePath(dir, fileURLToPath(url));
    const folders = this.#folders(file);
    const exists = (name: string) => context.files.mayRead(name) && job.reader.ask(QUESTIONS.file, name) !== undefined;
    const importer: Sass.Importer<'sync'> = {
      canonicalize(url) {
        const paths = url.startsWith('file:')
          ? [nameOf(url)]
          : folders.map((folder) => posix.join(folder, decodeURIComponent(url)));
        const found = paths.flatMap(candidatesFor).find((name) => name !== file && exists(name));
        return found ? pathToFileURL(resolve(dir, found)) : null;
      },
      load: (url) => ({ contents: decodeText(job.readFile(nameOf(url))!), syntax: sassSyntaxOf(url.pathname) }),
    };
    const style = /compressed/.test(String(fieldsOf(this.#runner.setting('sass')).style)) ? 'compressed' : 'expanded';
    try {
      // Old themes would get hundreds of notices about a later Sass.
      return sass.compileString(text, { syntax, style, importers: [importer], logger: sass.Logger.silent }).css;
    } catch (thrown) {
      const { message, span } = sassFault(thrown);
      const place = placeOfSpan(dir, span) ?? { file };
      const hint = span ? `Correct the Sass at: ${span.text.split('\n')[0]}` : 'Correct the Sass.';
      if (!this.#runner.lacksTheme) fail('jekyll', `broken Sass: ${message}`, { ...place, hint });
      this.#runner.warn(`its Sass is left out, and may need the theme: ${message}`, { ...place, hint });
      return '';
    }
  }
}
