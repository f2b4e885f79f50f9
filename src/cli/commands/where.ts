import { error, PubmapError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/nearest.js';
import type { LocatedManifest } from '../../manifest/locate.js';
import { type Command, EXIT } from '../command.js';
import { MANIFEST_FLAGS, type ManifestFlags } from '../project.js';
import { displayPath } from '../project-files.js';
import { REPORT_FLAGS, type ReportFlags } from '../reporter.js';

export const command: Command<ManifestFlags & ReportFlags> = {
  parameters: '<path-or-url>',
  summary: 'Print a file’s source, output and URL, given any of them',
  flags: { ...MANIFEST_FLAGS, '--json': REPORT_FLAGS['--json'] },
  examples: ['pubmap where content/about.md', 'pubmap where https://example.org/about/'],
  emptyResult: { files: [] },

  async run([asked = ''], flags, reporter) {
    const [{ manifestPath, readLocated }, { lookUp }] = await Promise.all([
      import('../last-build.js'),
      import('../../manifest/lookup.js'),
    ]);
    const located = await readLocated(await manifestPath(flags, reporter));
    const files = lookUp(located, asked).map((file) => {
      const source = located.sourceOf(file);
      const { url, kind, redirect } = file;
      return {
        source: source && displayPath(source),
        output: displayPath(located.outputOf(file)),
        url,
        kind,
        redirect,
      };
    });
    if (files.length === 0) throw notFound(asked, located);

    reporter.json({ ok: true, files, diagnostics: [] });
    const blocks = files.map(({ source = '(generated)', output, url, redirect }) =>
      [`source  ${source}`, `output  ${output}`, `url     ${url}${redirect ? ` -> ${redirect}` : ''}`].join('\n'),
    );
    if (!flags.json) reporter.result(blocks.join('\n\n'));
    return EXIT.ok;
  },
};

function notFound(asked: string, { manifest, sourceOf, outputOf }: LocatedManifest): PubmapError {
  const names = manifest.files.flatMap((file) => [
    file.url,
    ...[sourceOf(file), outputOf(file)].flatMap((path) => (path ? displayPath(path) : [])),
  ]);
  const hint = [
    didYouMean(asked, names),
    'If it is new, run "pubmap build". Drafts and excluded files are not published.',
  ];
  return new PubmapError(
    error('not-found', `the last build has nothing at "${asked}"`, { hint: hint.filter(Boolean).join('\n') }),
  );
}
