import type * as Azure from '@azure/storage-blob';
import { error, fail, PubmapError } from '../diagnostics/diagnostic.js';
import { messageOf, systemCode } from '../diagnostics/thrown.js';
import { orNothing } from '../runtime/or-nothing.js';
import { loadClient } from './clients.js';

type Credential = Parameters<typeof Azure.newPipeline>[0];

const OPTIONS = { retryOptions: { maxTries: 5, retryDelayInMs: 200, maxRetryDelayInMs: 5000 } };
const SET_CREDENTIALS = 'Set AZURE_STORAGE_CONNECTION_STRING, or AZURE_STORAGE_ACCOUNT.';

/** Takes a connection string, or else an account with its key, a signature or the SDK's default credentials. */
export function openContainer(container: string, projectDir: string): Azure.ContainerClient {
  const sdk = loadClient<typeof Azure>('@azure/storage-blob', 'to Azure', projectDir);
  const { AZURE_STORAGE_CONNECTION_STRING: text, AZURE_STORAGE_ACCOUNT: account } = process.env;
  if (text?.trim()) {
    // The SDK's own message may quote the string.
    const service =
      orNothing(() => sdk.BlobServiceClient.fromConnectionString(text.trim(), OPTIONS)) ??
      fail('azure', 'AZURE_STORAGE_CONNECTION_STRING is not a connection string', {
        hint: 'Copy it whole from the storage account’s access keys.',
      });
    return service.getContainerClient(container);
  }
  if (!account) fail('azure', 'there are no credentials for Azure', { hint: SET_CREDENTIALS });
  if (!/^[a-z\d]{3,24}$/.test(account)) {
    fail('azure', 'AZURE_STORAGE_ACCOUNT is not the name of an account', {
      hint: 'It has only small letters and digits.',
    });
  }
  const { AZURE_STORAGE_KEY: key, AZURE_STORAGE_SAS_TOKEN: signature } = process.env;
  let url = `https://${account}.blob.core.windows.net/`;
  let credential: Credential;
  if (key) credential = new sdk.StorageSharedKeyCredential(account, key);
  else if (signature) url += signature.replace(/^\??/, '?');
  else {
    type Identity = { DefaultAzureCredential: new () => NonNullable<Credential> };
    credential = new (loadClient<Identity>(
      '@azure/identity',
      'to Azure with no key',
      projectDir,
    ).DefaultAzureCredential)();
  }
  return new sdk.BlobServiceClient(url, credential, OPTIONS).getContainerClient(container);
}

export const statusOf = (thrown: unknown): number | undefined => (thrown as Partial<Azure.RestError>).statusCode;

/** The answer to a HEAD has no body, so its code is only in a header. */
export const codeOf = (thrown: unknown): string | undefined =>
  (thrown as Partial<Azure.RestError>).response?.headers.get('x-ms-error-code') ?? systemCode(thrown);

function hintFor(thrown: unknown): string | undefined {
  const status = statusOf(thrown);
  if (codeOf(thrown) === 'ContainerNotFound') return 'Check the name, or create the container: Pubmap does not.';
  if (status === 401 || status === 403) {
    return 'Check the key or the signature. A deploy must list, read, write and delete blobs.';
  }
  if (status === 507) return 'The store is full. Free some space and deploy again.';
  return status === undefined ? 'Check the network, the account and the credentials.' : undefined;
}

/** Turns what the SDK threw into a message that names the blob. A URL's query may be a signature, and is left out. */
export function azureError(thrown: unknown, action: string, blob: string): PubmapError {
  if (thrown instanceof PubmapError) return thrown;
  const status = statusOf(thrown);
  const text = (thrown as Error).name === 'AbortError' ? 'no answer came' : messageOf(thrown).split('\n')[0]!;
  const cause = text.replace(/\?\S*=\S*/g, '') || codeOf(thrown);
  const detail = status === undefined ? '' : ` (HTTP ${status})`;
  return new PubmapError(error('azure', `cannot ${action} ${blob}: ${cause}${detail}`, { hint: hintFor(thrown) }));
}
