import { BlobServiceClient } from '@azure/storage-blob';
import { vi } from 'vitest';
import type { TestSite } from '../../support/site.js';
import { freePort, linkTo, need, startServer, useOnly } from './servers.js';

export const AZURE_KEY = btoa('a made-up key for the tests');

const connectionString = (port: number) =>
  `DefaultEndpointsProtocol=http;AccountName=pubmap;AccountKey=${AZURE_KEY};BlobEndpoint=http://127.0.0.1:${port}/pubmap;`;

let started: ReturnType<typeof start> | undefined;

async function start() {
  const port = await freePort();
  const flags = ['--silent', '--inMemoryPersistence', '--disableTelemetry', '--skipApiVersionCheck'];
  startServer('azurite-blob', ['--blobHost', '127.0.0.1', '--blobPort', String(port), ...flags], {
    AZURITE_ACCOUNTS: `pubmap:${AZURE_KEY}`,
  });
  // Azurite closes an idle connection after five seconds, which a request can just meet.
  const retryOptions = { maxTries: 4, retryDelayInMs: 50 };
  const service = BlobServiceClient.fromConnectionString(connectionString(port), { retryOptions });
  await vi.waitFor(() => service.getProperties(), { timeout: 90_000, interval: 200 });
  return { port, container: service.getContainerClient('$web') };
}

/** Azurite with an empty container named "$web". */
export async function startAzurite(site: TestSite) {
  if (!started) need('azurite-blob');
  useOnly({});
  const { port, container } = await (started ??= start());
  await container.deleteIfExists();
  await container.create();
  const link = await linkTo(port);
  useOnly({ HOME: site.path('../home'), AZURE_STORAGE_CONNECTION_STRING: connectionString(link.port) });
  return { container, link };
}
