import { type Command, EXIT } from '../command.js';
import { findProject, PROJECT_FLAGS, type ProjectFlags } from '../project.js';
import { REPORT_FLAGS, type ReportFlags } from '../reporter.js';
import { untilStopped, WATCH_FLAGS, watchAndReport, type WatchFlags } from '../watching.js';

export const command: Command<ProjectFlags & ReportFlags & WatchFlags> = {
  parameters: '[source]',
  summary: 'Build, and keep the output current as files change',
  flags: { ...PROJECT_FLAGS, ...WATCH_FLAGS, ...REPORT_FLAGS },
  examples: ['pubmap watch --drafts'],

  async run([source], flags, reporter) {
    const watcher = await watchAndReport(await findProject(source, flags, reporter), flags, reporter);
    reporter.status('Watching for changes. Press Ctrl-C to stop.');
    await untilStopped();
    await watcher.close();
    return EXIT.ok;
  },
};
