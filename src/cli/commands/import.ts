import { type Command, EXIT } from '../command.js';
import { REPORT_FLAGS } from '../reporter.js';

export const command: Command<{ from?: string; url?: string; json?: boolean }> = {
  parameters: '[folder]',
  summary: 'Write a config for a Jekyll, Hugo, MkDocs, VitePress or Docusaurus site',
  flags: {
    '--from <generator>': '"jekyll", "hugo", "mkdocs", "vitepress" or "docusaurus", if it is not found',
    '--url <url>': 'The site’s address, where the old config names no host',
    '--json': REPORT_FLAGS['--json'],
  },
  examples: ['pubmap import', 'pubmap import docs --url https://example.org/'],
  emptyResult: { created: [], carried: [], leftOut: [] },

  async run([folder = '.'], flags, reporter) {
    const [{ importSite }, { reportOf }] = await Promise.all([
      import('../../import/import-site.js'),
      import('../../import/report.js'),
    ]);
    reporter.projectDir = folder;
    const result = await importSite(folder, flags);
    const { from, created, output, carried, leftOut, diagnostics } = result;
    const ok = diagnostics.length === 0;
    if (!flags.json) reporter.result(reportOf(result, folder));
    reporter.diagnostics(diagnostics);
    reporter.json({ ok, from, created, output, carried, leftOut, diagnostics });
    return ok ? EXIT.ok : EXIT.failure;
  },
};
