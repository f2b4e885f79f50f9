import type { BuildOptions } from '../../pipeline/types.js';
import { buildListeners, summaryOf } from '../build-report.js';
import { type Command, EXIT } from '../command.js';
import { loadProject, PROJECT_FLAGS, type ProjectFlags } from '../project.js';
import { REPORT_FLAGS, type ReportFlags } from '../reporter.js';
import { abortOnSignals } from '../signals.js';

type Flags = ProjectFlags & ReportFlags & Pick<BuildOptions, 'drafts' | 'now' | 'strict' | 'force' | 'explain'>;

export const command: Command<Flags> = {
  parameters: '[source]',
  summary: 'Build the site, or publish one folder with no config',
  flags: {
    ...PROJECT_FLAGS,
    '--drafts': 'Also publish drafts',
    '--now <date>': 'Go by this time, for scheduled pages',
    '--strict': 'Treat warnings as errors',
    '--force': 'Ignore the cache',
    '--explain': 'Say why each page was rendered',
    ...REPORT_FLAGS,
  },
  examples: ['pubmap build', 'pubmap build docs --out public --url https://example.org/docs/'],
  emptyResult: { rendered: 0, written: 0, unchanged: 0, removed: 0 },

  async run([source], flags, reporter) {
    const { drafts, now, strict, force, explain } = flags;
    const [config, { buildOnce }] = await Promise.all([
      loadProject(source, flags, reporter),
      import('../../pipeline/build.js'),
    ]);
    const options = { drafts, now, strict, force, explain, signal: abortOnSignals(), ...buildListeners(reporter) };
    const result = await buildOnce(config, options).finally(() => reporter.eraseProgress());

    reporter.explanations(result.explanations);
    reporter.diagnostics(result.diagnostics);
    reporter.json(result);
    reporter.summary(result.ok, summaryOf(result, config, performance.now()));
    return result.ok ? EXIT.ok : EXIT.failure;
  },
};
