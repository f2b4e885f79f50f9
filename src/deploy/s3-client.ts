import type * as S3 from '@aws-sdk/client-s3';
import { error, PubmapError } from '../diagnostics/diagnostic.js';
import { messageOf, systemCode } from '../diagnostics/thrown.js';
import { loadClient } from './clients.js';

export type Sdk = typeof S3;

export const loadSdk = (projectDir: string): Sdk => loadClient('@aws-sdk/client-s3', 'to S3', projectDir);

/** Whether the store is a compatible one, not Amazon's. */
export const hasEndpoint = (): boolean => Boolean(process.env.AWS_ENDPOINT_URL_S3 || process.env.AWS_ENDPOINT_URL);

/**
 * The SDK finds credentials, region and endpoint itself. The settings here are defaults for what the user left unset.
 */
export async function openClient({ S3Client }: Sdk): Promise<S3.S3Client> {
  const { env } = process;
  const settings: S3.S3ClientConfig = {
    followRegionRedirects: true,
    forcePathStyle: env.AWS_S3_FORCE_PATH_STYLE ? env.AWS_S3_FORCE_PATH_STYLE === 'true' : hasEndpoint(),
    requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000 },
    ...(!env.AWS_MAX_ATTEMPTS && { maxAttempts: 5 }),
    // Several compatible stores reject the SDK's newer checksums. Content-MD5 guards each body instead.
    ...(!env.AWS_REQUEST_CHECKSUM_CALCULATION && { requestChecksumCalculation: 'WHEN_REQUIRED' }),
    ...(!env.AWS_RESPONSE_CHECKSUM_VALIDATION && { responseChecksumValidation: 'WHEN_REQUIRED' }),
  };
  const client = new S3Client(settings);
  const region = await client.config.region().catch(() => undefined);
  return region ? client : new S3Client({ ...settings, region: 'us-east-1' });
}

export const statusOf = (thrown: unknown): number | undefined =>
  (thrown as Partial<S3.S3ServiceException> | undefined)?.$metadata?.httpStatusCode;

const CHECK_KEYS = 'Check AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE.';

const FULL = 'The store is full. Free some space and deploy again.';

const HINTS: Record<string, string> = {
  CredentialsProviderError: 'Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE.',
  InvalidAccessKeyId: CHECK_KEYS,
  SignatureDoesNotMatch: CHECK_KEYS,
  XMinioStorageFull: FULL,
  QuotaExceeded: FULL,
  InsufficientStorage: FULL,
  ExpiredToken: 'Sign in again.',
  NoSuchBucket: 'Check the name, or create the bucket: Pubmap does not.',
};

/** Turns what the SDK threw into a message that names the object. */
export function s3Error(thrown: unknown, action: string, object: string): PubmapError {
  if (thrown instanceof PubmapError) return thrown;
  const status = statusOf(thrown);
  const { name } = thrown as Error;
  const cause = messageOf(thrown).split('\n')[0] || systemCode(thrown) || name;
  const hint =
    HINTS[name] ??
    (status === 507 ? FULL : undefined) ??
    (status === 403
      ? 'A deploy needs s3:ListBucket, s3:GetObject, s3:PutObject and s3:DeleteObject.'
      : status === undefined
        ? 'Check the network, AWS_REGION and AWS_ENDPOINT_URL.'
        : undefined);
  const detail = status === undefined ? '' : ` (HTTP ${status})`;
  return new PubmapError(error('s3', `cannot ${action} ${object}: ${cause}${detail}`, { hint }));
}
