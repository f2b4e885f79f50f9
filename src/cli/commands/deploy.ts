import type { DeployOptions, DeployResult } from '../../deploy/types.js';
import { type Command, EXIT, usageError } from '../command.js';
import { MANIFEST_FLAGS, type ManifestFlags } from '../project.js';
import { REPORT_FLAGS, type ReportFlags } from '../reporter.js';
import { abortOnSignals } from '../signals.js';

type Flags = ManifestFlags &
  ReportFlags &
  Pick<DeployOptions, 'url' | 'dryRun' | 'allowLost' | 'repair'> & { maxDeletes?: string };

const PHASES = { upload: 'Uploading', delete: 'Deleting' };

export const command: Command<Flags> = {
  parameters: '<target>',
  summary: 'Send what changed to a named target, a directory, or an sftp://, s3:// or azure:// URL',
  flags: {
    ...MANIFEST_FLAGS,
    '--url <prefix>': 'Deploy only the URLs that start with this',
    '--dry-run': 'Print what would be uploaded and deleted, and change nothing',
    '--allow-lost': 'Go on though live URLs would answer 404',
    '--repair': 'Read the files back, and also send those that are missing or differ',
    '--max-deletes <count>': 'Refuse to delete more files (default: a quarter of them, at least 50)',
    ...REPORT_FLAGS,
  },
  examples: [
    'pubmap deploy /var/www/site',
    'pubmap deploy sftp://me@example.org/var/www/site',
    'pubmap deploy s3://my-assets --url https://cdn.example.org/',
    'pubmap deploy production --dry-run',
  ],
  emptyResult: { uploaded: [], deleted: [], unchanged: 0, lost: [], purge: [] },

  async run([target = ''], flags, reporter) {
    const { url, dryRun, allowLost, repair } = flags;
    const maxDeletes = parseMaxDeletes(flags.maxDeletes);
    const [{ manifestPath, optionalConfig, whileNotBuilding }, { deploy }] = await Promise.all([
      import('../last-build.js'),
      import('../../deploy/deploy.js'),
    ]);
    const config = await optionalConfig(flags, reporter);
    const path = await manifestPath(flags, reporter, config);
    const update = reporter.progress();
    const signal = abortOnSignals();
    const options: DeployOptions = {
      url,
      dryRun,
      allowLost,
      repair,
      maxDeletes,
      signal,
      onProgress: (phase, done, total) => update(PHASES[phase], done, total),
      onWait: (destination) =>
        reporter.status(`Waiting for another deploy to ${destination}. If it was killed, this takes a minute.`),
    };
    const result = await whileNotBuilding(path, { reporter, signal }, (located) =>
      deploy(target, { located, config }, options),
    ).finally(() => reporter.eraseProgress());

    const replaced = new Set(result.replaced);
    const planned = [
      ...result.uploaded.map(
        (one) => `upload  ${one}${replaced.has(one) ? '  (replaces a file that is not Pubmap’s)' : ''}`,
      ),
      ...result.deleted.map((one) => `delete  ${one}`),
    ];
    const lines = dryRun ? planned : result.purge;
    if (!flags.json && lines.length > 0 && (dryRun || !flags.quiet)) reporter.result(lines.join('\n'));
    reporter.diagnostics(result.diagnostics);
    reporter.json(result);
    // Standard output holds only the list, so that it can be piped.
    const isFolder = !Object.hasOwn(config?.deploy ?? {}, target) && !target.includes('://');
    const summary = summaryOf(isFolder ? `the folder ${target}` : target, result, dryRun);
    if (!result.ok) reporter.summary(false, summary);
    else if (!flags.json) reporter.status(summary);
    return result.ok ? EXIT.ok : EXIT.failure;
  },
};

function parseMaxDeletes(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw usageError(`"--max-deletes" needs a whole number, not "${text}"`);
}

function summaryOf(target: string, { ok, uploaded, deleted, unchanged, purge }: DeployResult, dryRun = false): string {
  if (dryRun) {
    const counts = `${uploaded.length} to upload, ${deleted.length} to delete, ${unchanged} unchanged`;
    return `${ok ? 'Dry run' : 'Would not deploy'} to ${target}: ${counts}`;
  }
  const counts = `${uploaded.length} uploaded, ${deleted.length} deleted`;
  if (ok) return `Deployed to ${target}: ${counts}, ${unchanged} unchanged, ${purge.length} to purge from a CDN`;
  return `Failed to deploy to ${target}: ${counts}${uploaded.length > 0 ? '. Run it again to finish.' : ''}`;
}
