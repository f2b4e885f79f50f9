import { join } from 'node:path';
import fs from 'fs-extra';
import { portablePath } from '../config/paths.js';
import type { Config } from '../config/types.js';
import { usageError } from './command.js';
import type { Reporter } from './reporter.js';

const WORKFLOW = '.github/workflows/pubmap.yml';

const SECRETS = [
  'AWS_ACCESS_KEY_ID',
  'AWS_SECRET_ACCESS_KEY',
  'AZURE_STORAGE_CONNECTION_STRING',
  'PUBMAP_SFTP_PASSWORD',
  'SSH_KEY',
];
const VARIABLES = ['PUBMAP_TARGET', 'AWS_REGION', 'AWS_ENDPOINT_URL', 'SSH_KNOWN_HOSTS'];

const fromContext = (context: string, names: string[]) =>
  names.map((name) => `          ${name}: \${{ ${context}.${name} }}`).join('\n');

const workflowOf = (
  cached: string[],
) => `# Builds the site, and deploys it to the repository variable PUBMAP_TARGET: a target of the config, or an sftp://,
# s3:// or azure:// URL. Set those of the last step's secrets and variables that your target needs.
name: Publish

on: [push, workflow_dispatch]

permissions:
  contents: read

jobs:
  publish:
    if: github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    runs-on: ubuntu-latest
    concurrency: publish
    steps:
      - uses: actions/checkout@v4
        with:
          # Pages may take their dates from the history.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - uses: actions/cache@v4
        with:
          path: |
${cached.map((path) => `            ${path}`).join('\n')}
          key: pubmap-\${{ github.run_id }}-\${{ github.run_attempt }}
          restore-keys: pubmap-
      - name: Build
        run: npx --no pubmap build
      - name: Deploy
        env:
${fromContext('vars', VARIABLES)}
${fromContext('secrets', SECRETS)}
        run: |
          mkdir -p ~/.ssh
          printf '%s\\n' "$SSH_KNOWN_HOSTS" >> ~/.ssh/known_hosts
          if [ -n "$SSH_KEY" ]; then (umask 077 && printf '%s\\n' "$SSH_KEY" > ~/.ssh/id_ed25519); fi
          npx --no pubmap deploy "\${PUBMAP_TARGET:?Set this variable in the settings of the repository}"
      - name: Save any files of others that the deploy replaced
        if: always()
        uses: actions/upload-artifact@v4
        with:
          name: replaced-files
          path: .pubmap-kept
          include-hidden-files: true
          if-no-files-found: ignore
`;

/** Writes a GitHub Actions workflow for the project in `folder`, unless it has one. */
export function writeWorkflow(folder: string, { dir, cache, manifest, roots }: Config, reporter: Reporter): void {
  const file = join(folder, WORKFLOW);
  if (fs.lstatSync(file, { throwIfNoEntry: false })) return reporter.result(`Kept ${file}`);
  const cached = new Set(
    [cache, manifest, ...roots.map(({ output }) => output)].map((path) => portablePath(dir, path)),
  );
  const odd = [...cached].find((path) => /^[\s!#~]|^\.\.(\/|$)|[\r\n*?[]|\$\{\{/.test(path));
  if (odd !== undefined) {
    throw usageError(`a workflow cannot cache ${JSON.stringify(odd)}`, 'Give it a plain name inside the project.');
  }
  fs.outputFileSync(file, workflowOf([...cached]), { flag: 'wx' });
  reporter.result(`Created ${file}`);
}
