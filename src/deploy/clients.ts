import { fail } from '../diagnostics/diagnostic.js';
import { loadOptionalPeer } from '../runtime/libraries.js';

/** Loads the optional peer that deploying `where` needs, or says how to install it. */
export function loadClient<Client>(name: string, where: string, projectDir: string): Client {
  return (
    loadOptionalPeer<Client>(name, projectDir) ??
    fail('no-sdk', `deploying ${where} needs the package ${name}, which is not installed`, {
      hint: `Run "npm install --save-dev ${name}" in the project.`,
    })
  );
}
