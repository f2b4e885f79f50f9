import { dirname } from 'node:path';
import { note, warning } from '../../diagnostics/diagnostic.js';
import { type Command, EXIT } from '../command.js';
import { MANIFEST_FLAGS, type ManifestFlags } from '../project.js';
import { REPORT_FLAGS, type ReportFlags } from '../reporter.js';
import { abortOnSignals } from '../signals.js';

export const command: Command<ManifestFlags & ReportFlags> = {
  summary: 'Check the output on disk against the manifest',
  flags: { ...MANIFEST_FLAGS, ...REPORT_FLAGS },
  emptyResult: { checked: 0, missing: [], altered: [], unlisted: [] },

  async run(_, flags, reporter) {
    const [{ manifestPath, whileNotBuilding }, { unlistedFiles, verifyFiles }, { portablePath }] = await Promise.all([
      import('../last-build.js'),
      import('../../manifest/verify.js'),
      import('../../config/paths.js'),
    ]);
    const path = await manifestPath(flags, reporter);
    const signal = abortOnSignals();
    return whileNotBuilding(path, { reporter, signal }, async (located) => {
      const { files, ok: wasBuilt } = located.manifest;
      const { mismatches, diagnostics } = await verifyFiles(located, files, signal);
      const problems = diagnostics.length;
      const unlisted = unlistedFiles(located).map((file) => portablePath(dirname(path), file));
      for (const file of unlisted) diagnostics.push(note('unlisted', `"${file}" is not in the manifest`));
      if (!wasBuilt) diagnostics.push(warning('failed-build', 'the last build failed, so it cannot be deployed'));

      const having = (which: string) => mismatches.filter(({ problem }) => problem === which).map(({ file }) => file);
      const ok = problems === 0;
      const checked = files.length;
      reporter.diagnostics(diagnostics);
      reporter.json({ ok, checked, missing: having('missing'), altered: having('altered'), unlisted, diagnostics });
      reporter.summary(ok, `${checked - problems} of ${checked} files match the manifest`);
      return ok ? EXIT.ok : EXIT.failure;
    });
  },
};
