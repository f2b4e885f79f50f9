import { DeleteBucketCommand, S3 } from '@aws-sdk/client-s3';
import { expect, vi } from 'vitest';
import type { TestSite } from '../../support/site.js';
import { freePort, need, startServer, useOnly } from './servers.js';

const credentials = { accessKeyId: 'pubmap', secretAccessKey: 'made-up-secret' };
const Bucket = 'site';

let started: ReturnType<typeof start> | undefined;

async function start() {
  const port = await freePort();
  startServer('minio', ['server', '--address', `127.0.0.1:${port}`, '--quiet', 'data'], {
    MINIO_ROOT_USER: credentials.accessKeyId,
    MINIO_ROOT_PASSWORD: credentials.secretAccessKey,
    MINIO_UPDATE: 'off',
    MINIO_BROWSER: 'off',
    MINIO_CALLHOME_ENABLE: 'off',
  });
  const client = new S3({
    endpoint: `http://127.0.0.1:${port}`,
    region: 'us-east-1',
    forcePathStyle: true,
    credentials,
  });
  await vi.waitFor(() => client.listBuckets(), { timeout: 60_000, interval: 100 });
  return { port, client };
}

/** MinIO with an empty bucket named "site". It checks each signature, but lets a test's own unsigned requests in. */
export async function startMinio(site: TestSite) {
  if (!started) need('minio');
  const use = (port: number) =>
    useOnly({
      HOME: site.path('../home'),
      AWS_ENDPOINT_URL: `http://127.0.0.1:${port}`,
      AWS_ACCESS_KEY_ID: credentials.accessKeyId,
      AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
      AWS_EC2_METADATA_DISABLED: 'true',
    });
  use(0);
  const { port, client } = await (started ??= start());
  const removal = new DeleteBucketCommand({ Bucket });
  removal.middlewareStack.add(
    (next) => (args) => {
      (args.request as { headers: Record<string, string> }).headers['x-minio-force-delete'] = 'true';
      return next(args);
    },
    { step: 'build' },
  );
  await client.send(removal).catch((thrown: Error) => expect(thrown.name).toBe('NoSuchBucket'));
  await client.createBucket({ Bucket });
  const Statement = [
    { Effect: 'Allow', Principal: '*', Action: 's3:*', Resource: ['arn:aws:s3:::site', 'arn:aws:s3:::site/*'] },
  ];
  await client.putBucketPolicy({ Bucket, Policy: JSON.stringify({ Version: '2012-10-17', Statement }) });

  async function keys(Prefix = ''): Promise<string[]> {
    const found: string[] = [];
    let ContinuationToken: string | undefined;
    do {
      const page = await client.listObjectsV2({ Bucket, Prefix, ContinuationToken });
      found.push(...(page.Contents ?? []).map(({ Key }) => Key!));
      ContinuationToken = page.NextContinuationToken;
    } while (ContinuationToken);
    return found.sort();
  }
  return { port, keys, use };
}
