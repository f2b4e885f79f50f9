import type { GetObjectCommandOutput, PutObjectCommandInput } from '@aws-sdk/client-s3';
import type { RecordEntry } from './record.js';

/** An ETag is not always a digest of the bytes, so each object carries its own. */
export const DIGEST_METADATA = 'pubmap-sha256';

const METADATA = 'x-amz-meta-';
const MAX_REDIRECT_LENGTH = 2048;

const PARAMETERS = new Map<string, keyof PutObjectCommandInput>([
  ['cache-control', 'CacheControl'],
  ['content-disposition', 'ContentDisposition'],
  ['content-encoding', 'ContentEncoding'],
  ['content-language', 'ContentLanguage'],
  ['x-amz-acl', 'ACL'],
  ['x-amz-storage-class', 'StorageClass'],
  ['x-amz-website-redirect-location', 'WebsiteRedirectLocation'],
]);

export const isStorable = (name: string, value: string): boolean =>
  PARAMETERS.has(name) || name.startsWith(METADATA) || (name === 'expires' && !Number.isNaN(Date.parse(value)));

/** Whether an object has the type, headers and metadata that an upload of `entry` gives it. */
export function hasParameters(found: GetObjectCommandOutput, entry: RecordEntry): boolean {
  const wanted = objectParameters(entry);
  const names = ['ContentType', 'CacheControl', 'ContentDisposition', 'ContentEncoding', 'ContentLanguage'] as const;
  // Stores differ in the spaces that they keep, and some supply a cache-control of their own.
  const bare = (value: string | undefined) => value?.replaceAll(' ', '');
  return (
    names.every((name) => wanted[name] === undefined || bare(found[name]) === bare(wanted[name])) &&
    [undefined, wanted.WebsiteRedirectLocation].includes(found.WebsiteRedirectLocation) &&
    Object.entries(wanted.Metadata!).every(([name, value]) => found.Metadata?.[name] === value)
  );
}

/** An entry's type, headers and redirect, as the SDK takes them. */
export function objectParameters({ type, headers, redirect, sha256 }: RecordEntry): Partial<PutObjectCommandInput> {
  const parameters: Record<string, unknown> = { ContentType: type };
  const metadata: Record<string, string> = {};
  if (redirect && /^(https?:\/)?\//.test(redirect) && redirect.length <= MAX_REDIRECT_LENGTH) {
    parameters.WebsiteRedirectLocation = redirect;
  }
  for (const [name, value] of Object.entries(headers)) {
    if (!isStorable(name, value)) continue;
    if (name === 'expires') parameters.Expires = new Date(value);
    else if (name.startsWith(METADATA)) metadata[name.slice(METADATA.length)] = value;
    else parameters[PARAMETERS.get(name)!] = value;
  }
  return { ...parameters, Metadata: { ...metadata, [DIGEST_METADATA]: sha256 } };
}
