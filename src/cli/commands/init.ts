import { resolve } from 'node:path';
import { type Command, EXIT, usageError } from '../command.js';

const FOR_THE_WORKFLOW = `For the workflow, commit a package-lock.json that has pubmap and your target’s client, and set
the repository variable PUBMAP_TARGET.`;

export const command: Command<{ ci?: string }> = {
  parameters: '[folder]',
  summary: 'Start a site, with a home page and a blog',
  flags: { '--ci <service>': 'Also write a workflow that builds and deploys: "github"' },
  examples: ['pubmap init', 'pubmap init my-site', 'pubmap init --ci github'],

  async run([folder = '.'], { ci }, reporter) {
    if (ci !== undefined && ci !== 'github') {
      throw usageError(`there is no workflow for "${ci}"`, 'Write "--ci github".');
    }
    const { writeStarterSite } = await import('../starter.js');
    writeStarterSite(folder, reporter);
    if (ci) {
      const [{ loadProject }, { writeWorkflow }] = await Promise.all([
        import('../project.js'),
        import('../workflow.js'),
      ]);
      writeWorkflow(folder, await loadProject(undefined, { config: folder }, reporter), reporter);
    }
    reporter.result(`\nNext:\n${nextCommands(folder).join('\n')}`);
    if (ci) reporter.result(`\n${FOR_THE_WORKFLOW}`);
    return EXIT.ok;
  },
};

function quoted(word: string): string {
  if (process.platform === 'win32') return /^[\w./\\:-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The commands to suggest next. They invoke Pubmap as this run was invoked, since it may not be on the PATH. */
function nextCommands(folder: string): string[] {
  const script = process.argv[1]!;
  const direct = script.endsWith('.js') ? `node ${quoted(script)}` : 'pubmap';
  const pubmap = process.env.npm_command === 'exec' && script.includes('node_modules') ? 'npx pubmap' : direct;
  return [
    ...(resolve(folder) === resolve() ? [] : [`  cd ${quoted(folder)}`]),
    `  ${pubmap} serve   # preview while you write`,
    `  ${pubmap} build   # write the finished site`,
  ];
}
