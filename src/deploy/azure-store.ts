import { createHash, hash, randomUUID } from 'node:crypto';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { BlobHTTPHeaders, BlockBlobClient, ContainerClient } from '@azure/storage-blob';
import { type Diagnostic, error, warning } from '../diagnostics/diagnostic.js';
import { azureError, codeOf, openContainer, statusOf } from './azure-client.js';
import { Bucket, type BucketPrefix, type Download } from './bucket.js';
import { type RecordEntry, RECORD_KEY } from './record.js';
import { type Store, type StoredRecord, type Upload, verifiedChunks } from './store.js';

/** A larger file goes in blocks, so memory stays bounded and a retry repeats one block. */
const BLOCK_BYTES = 8 * 1024 * 1024;
const MAX_NAME_LENGTH = 1024;
/** The SDK itself would wait for an answer for good. */
const REQUEST_MS = 10 * 60_000;

const HEADERS = {
  'cache-control': 'cacheControl',
  'content-disposition': 'contentDisposition',
  'content-encoding': 'contentEncoding',
  'content-language': 'contentLanguage',
} as const;

const metadataName = (header: string) => /^x-ms-meta-([a-z_]\w*)$/.exec(header)?.[1];

/** The digest is stored with the MD5 that Azure keeps, since an editor may change a blob and keep its metadata. */
function labelsOf({ type, headers, sha256 }: RecordEntry, md5: Buffer) {
  const blobHTTPHeaders: BlobHTTPHeaders = {
    blobContentType: type,
    blobContentMD5: md5,
    blobCacheControl: headers['cache-control'],
    blobContentDisposition: headers['content-disposition'],
    blobContentEncoding: headers['content-encoding'],
    blobContentLanguage: headers['content-language'],
  };
  const own = Object.entries(headers).flatMap(([name, value]) =>
    metadataName(name) ? [[metadataName(name), value]] : [],
  );
  return {
    blobHTTPHeaders,
    metadata: { ...Object.fromEntries(own), pubmapsha256: sha256, pubmapmd5: md5.toString('hex') },
  };
}

function digestIn({ metadata, contentMD5 }: { metadata?: Record<string, string>; contentMD5?: Uint8Array }): string {
  return (contentMD5 && metadata?.pubmapmd5 === Buffer.from(contentMD5).toString('hex') && metadata.pubmapsha256) || '';
}

/** Turns a missing blob into `undefined`. Any other error, a missing container included, is rethrown. */
function unlessMissing(thrown: unknown): undefined {
  if (statusOf(thrown) !== 404 || codeOf(thrown) === 'ContainerNotFound') throw thrown;
}

const inTime = (signal?: AbortSignal) => ({
  abortSignal: AbortSignal.any([AbortSignal.timeout(REQUEST_MS), ...(signal ? [signal] : [])]),
});

export class AzureStore extends Bucket implements Store {
  readonly name: string;
  readonly address: string;
  readonly #container: ContainerClient;
  readonly #prefix: string;

  constructor({ bucket, prefix }: BucketPrefix, projectDir: string) {
    super();
    this.name = this.address = `azure://${bucket}/${prefix}`;
    this.#container = openContainer(bucket, projectDir);
    this.#prefix = prefix;
  }

  readRecord(signal?: AbortSignal): Promise<StoredRecord | undefined> {
    return this.#withBlob('read', RECORD_KEY, async (blob) => {
      const found = await blob.download(0, undefined, inTime(signal)).catch(unlessMissing);
      return found && { bytes: await buffer(found.readableStreamBody!), revision: found.etag! };
    });
  }

  swapRecord(text: string, revision: string | undefined): Promise<string | undefined> {
    return this.#withBlob('write', RECORD_KEY, async (blob) => {
      const bytes = Buffer.from(text);
      const blobContentMD5 = hash('md5', bytes, 'buffer');
      const blobHTTPHeaders = { blobContentType: 'application/json', blobCacheControl: 'no-store', blobContentMD5 };
      const conditions = revision === undefined ? { ifNoneMatch: '*' } : { ifMatch: revision };
      try {
        return (await blob.upload(bytes, bytes.length, { blobHTTPHeaders, conditions, ...inTime() })).etag;
      } catch (thrown) {
        if (statusOf(thrown) !== 412 && !['BlobAlreadyExists', 'BlobNotFound'].includes(codeOf(thrown) ?? '')) {
          throw thrown;
        }
        // If the response to a write is lost, the SDK's retry fails the condition against that very write.
        const present = await this.readRecord();
        return present?.bytes.equals(bytes) ? present.revision : undefined;
      }
    });
  }

  check(entries: readonly RecordEntry[]): Diagnostic[] {
    const unnamable = entries.filter(
      ({ key }) => (this.#prefix + key).length > MAX_NAME_LENGTH || /\\|\.(\/|$)/.test(key),
    );
    const names = new Set(entries.flatMap(({ headers }) => Object.keys(headers)));
    const hint = `A blob’s name has up to ${MAX_NAME_LENGTH} characters, no backslash, and no part that ends in a dot.`;
    return [
      ...unnamable.map(({ url }) => error('target', `Azure cannot store ${url} under its name`, { hint })),
      ...[...names]
        .filter((name) => !Object.hasOwn(HEADERS, name) && !metadataName(name))
        .map((name) =>
          warning('azure-header', `Azure cannot store the header "${name}"`, {
            hint: 'Set it in the CDN before the container.',
          }),
        ),
    ];
  }

  put(upload: Upload, signal: AbortSignal): Promise<void> {
    const { entry } = upload;
    return this.#withBlob('upload', entry.key, async (blob) => {
      const md5 = createHash('md5');
      const blocks: string[] = [];
      for await (const bytes of verifiedChunks(upload, BLOCK_BYTES)) {
        md5.update(bytes);
        if (entry.size <= BLOCK_BYTES) {
          await blob.upload(bytes, bytes.length, { ...labelsOf(entry, md5.digest()), ...inTime(signal) });
          return;
        }
        blocks.push(btoa(randomUUID()));
        const transactionalContentMD5 = hash('md5', bytes, 'buffer');
        await blob.stageBlock(blocks.at(-1)!, bytes, bytes.length, { transactionalContentMD5, ...inTime(signal) });
      }
      await blob.commitBlockList(blocks, { ...labelsOf(entry, md5.digest()), ...inTime(signal) });
    });
  }

  digestOf(key: string, signal?: AbortSignal): Promise<string | undefined> {
    return this.#withBlob('read', key, async (blob) => {
      const found = await blob.getProperties(inTime(signal)).catch(unlessMissing);
      return found && digestIn(found);
    });
  }

  remove(key: string, signal: AbortSignal): Promise<void> {
    return this.#withBlob('delete', key, async (blob) => void (await blob.delete(inTime(signal)).catch(unlessMissing)));
  }

  close(): void {}

  protected download<T>(key: string, use: (found: Download) => Promise<T>, abortSignal?: AbortSignal) {
    return this.#withBlob('read', key, async (blob) => {
      const found = await blob.download(0, undefined, { abortSignal, maxRetryRequests: 3 }).catch(unlessMissing);
      if (!found) return undefined;
      const isLabelledAs = ({ type, headers, sha256 }: RecordEntry) =>
        found.contentType === type &&
        digestIn(found) === sha256 &&
        Object.entries(HEADERS).every(([name, field]) => (found[field] || undefined) === (headers[name] || undefined));
      return use({ body: found.readableStreamBody as Readable, isLabelledAs });
    });
  }

  protected async listIfSmall(signal?: AbortSignal): Promise<Set<string> | undefined> {
    const pages = this.#container
      .listBlobsFlat({ prefix: this.#prefix, ...inTime(signal) })
      .byPage({ maxPageSize: 1000 });
    const first = await pages.next().catch(() => undefined);
    if (!first || first.done || first.value.continuationToken) return undefined;
    return new Set(first.value.segment.blobItems.map(({ name }) => name.slice(this.#prefix.length)));
  }

  async #withBlob<T>(action: string, key: string, work: (blob: BlockBlobClient) => Promise<T>): Promise<T> {
    try {
      return await work(this.#container.getBlockBlobClient(this.#prefix + key));
    } catch (thrown) {
      const isOfLocalFile = (thrown as NodeJS.ErrnoException).path !== undefined;
      throw isOfLocalFile ? thrown : azureError(thrown, action, this.name + key);
    }
  }
}
