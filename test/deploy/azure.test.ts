import { ContainerSASPermissions } from '@azure/storage-blob';
import { expect, test, vi } from 'vitest';
import { ROOT, siteWith } from '../support/site.js';
import { codesOf, deployed, HOST, publish } from './deploying.js';
import { startAzurite } from './places/azurite.js';

test('a blob gets the headers that Azure stores, and --repair restores them', async () => {
  const headers = { 'a.txt': { 'Content-Language': 'fr', 'x-ms-meta-team': 'web', 'X-Frame-Options': 'DENY' } };
  const site = await siteWith({ 'content/a.txt': 'a' }, { roots: [{ ...ROOT, headers }] });
  const blob = (await startAzurite(site)).container.getBlobClient('a.txt');
  expect(codesOf(await publish(site, 'azure://$web'))).toEqual(['azure-header']);
  await blob.setHTTPHeaders({ blobContentType: 'text/html' });
  expect((await publish(site, 'azure://$web', { repair: true })).uploaded).toEqual([`${HOST}a.txt`]);
  expect(await blob.getProperties()).toMatchObject({ contentLanguage: 'fr', metadata: { team: 'web' } });
});

test('a signature is enough, and no message shows it', async () => {
  const site = await siteWith({ 'content/a.txt': 'a' });
  const { container, link } = await startAzurite(site);
  const expiresOn = new Date(Date.now() + 3_600_000);
  const { search } = new URL(
    await container.generateSasUrl({ permissions: ContainerSASPermissions.parse('rwdl'), expiresOn }),
  );
  const endpoint = `http://127.0.0.1:${link.port}/pubmap`;
  vi.stubEnv('AZURE_STORAGE_CONNECTION_STRING', `BlobEndpoint=${endpoint};SharedAccessSignature=${search.slice(1)}`);
  await publish(site, 'azure://$web');
  link.bytesLeft = 0;
  const result = await deployed(site, 'azure://$web');
  expect(codesOf(result)).toEqual(['azure']);
  expect(JSON.stringify(result)).not.toContain('sig=');
});

test('a missing container, a name that Azure changes, and missing or broken credentials each get a message', async () => {
  const site = await siteWith({ 'content/etc./a.txt': 'a' });
  await startAzurite(site);
  await site.build();
  const problem = async (target = 'azure://$web') => JSON.stringify((await deployed(site, target)).diagnostics);
  expect(await problem('azure://nowhere')).toContain('create the container');
  expect(await problem()).toContain('ends in a dot');
  vi.stubEnv('AZURE_STORAGE_CONNECTION_STRING', 'AccountKey=hidden');
  expect(await problem()).toMatch(/^(?!.*hidden).*not a connection string/);
  vi.stubEnv('AZURE_STORAGE_CONNECTION_STRING', undefined);
  expect(await problem()).toContain('no credentials');
});
