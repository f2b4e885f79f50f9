import { formatDiagnostic } from '../../diagnostics/format.js';
import type { Preview } from '../../serve/preview.js';
import { type Command, EXIT, usageError } from '../command.js';
import { withoutPasswords } from '../passwords.js';
import { findProject, PROJECT_FLAGS, type ProjectFlags } from '../project.js';
import { ProjectFiles } from '../project-files.js';
import { REPORT_FLAGS, type ReportFlags } from '../reporter.js';
import { untilStopped, WATCH_FLAGS, watchAndReport, type WatchFlags } from '../watching.js';

const DEFAULT_PORT = 4000;
const LOOPBACK = '127.0.0.1';

export const command: Command<ProjectFlags & ReportFlags & WatchFlags & { port?: string; host?: string }> = {
  parameters: '[source]',
  summary: 'Watch, and preview the site with live reload',
  flags: {
    '--port <number>': `The first port to try (default: ${DEFAULT_PORT}; 0 for any)`,
    '--host <address>': `The address to listen at (default: ${LOOPBACK}; 0.0.0.0 for all)`,
    ...PROJECT_FLAGS,
    ...WATCH_FLAGS,
    ...REPORT_FLAGS,
  },
  examples: ['pubmap serve --drafts', 'pubmap serve --host 0.0.0.0 --port 8080'],

  async run([source], flags, reporter) {
    const port = parsePort(flags.port);
    const address = parseAddress(flags.host);
    const project = await findProject(source, flags, reporter);
    const [{ Preview }, { isLoopback }] = await Promise.all([
      import('../../serve/preview.js'),
      import('../../serve/addresses.js'),
    ]);
    const watcher = await watchAndReport(project, { ...flags, isPreviewed: true }, reporter);
    let preview: Preview | undefined;

    function printAddresses(): void {
      const lines = preview?.addresses.map(({ local, url }) =>
        url ? `Serving ${url} at ${local}` : `Serving at ${local}`,
      );
      // With --json, standard output holds nothing else.
      for (const line of lines ?? []) reporter[flags.json ? 'status' : 'result'](line);
    }

    try {
      preview = await Preview.start(watcher, {
        address,
        port,
        format(diagnostic) {
          const { nameOf, textOf } = new ProjectFiles(reporter.projectDir);
          return formatDiagnostic(withoutPasswords(diagnostic), { nameOf, textOf });
        },
        onAddressChange: printAddresses,
        onError: (diagnostics) => reporter.diagnostics(diagnostics),
      });
      const stopped = untilStopped();
      if (port !== 0 && preview.firstPort !== port) reporter.status(`Port ${port} is in use.`);
      printAddresses();
      if (!isLoopback(address)) {
        reporter.status('Anyone who can reach this machine can read the preview and its errors.');
      }
      reporter.status('Watching for changes. Press Ctrl-C to stop.');
      await stopped;
    } finally {
      await Promise.all([preview?.close(), watcher.close()]);
    }
    return EXIT.ok;
  },
};

function parsePort(text = String(DEFAULT_PORT)): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw usageError(`"--port" must be a number from 0 to 65535, not "${text}"`);
}

function parseAddress(text = LOOPBACK): string {
  const address = text.replace(/^\[(.*)\]$/, '$1');
  if (/^([\w.-]+|[\da-f]*:[\da-f]*:[\da-f:.]*)$/i.test(address)) return address;
  throw usageError(
    `"--host" must be an address or a name, not "${text}"`,
    'Leave out any scheme, and use "--port" for a port.',
  );
}
