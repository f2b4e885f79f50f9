import { hash } from 'node:crypto';
import type { Readable } from 'node:stream';
import type { CompletedPart, PutObjectCommandInput, S3Client } from '@aws-sdk/client-s3';
import { type Diagnostic, note, warning } from '../diagnostics/diagnostic.js';
import { Bucket, type BucketPrefix, type Download } from './bucket.js';
import { type RecordEntry, RECORD_KEY } from './record.js';
import { checkForS3 } from './s3-checks.js';
import { loadSdk, openClient, s3Error, type Sdk, statusOf } from './s3-client.js';
import { DIGEST_METADATA, hasParameters, objectParameters } from './s3-headers.js';
import { verifiedChunks, type Store, type StoredRecord, type Upload } from './store.js';

/** A larger file goes in parts, so memory stays bounded and a retry repeats one part. */
const PART_BYTES = 8 * 1024 * 1024;
const MAX_PARTS = 10_000;

const bodyOf = (Body: Buffer) => ({ Body, ContentMD5: hash('md5', Body, 'base64') });

/** Turns a missing key into `undefined`. Any other error, a missing bucket included, is rethrown. */
function unlessMissing(thrown: unknown): undefined {
  if (statusOf(thrown) !== 404 || (thrown as Error).name === 'NoSuchBucket') throw thrown;
}

type Parameters = Partial<PutObjectCommandInput>;

export class S3Store extends Bucket implements Store {
  readonly name: string;
  readonly address: string;
  #hasConditions = true;
  #quotesEtags = true;
  #hasRedirects = true;

  private constructor(
    private readonly bucketPrefix: BucketPrefix,
    private readonly sdk: Sdk,
    private readonly client: S3Client,
    private readonly diagnostics: Diagnostic[],
  ) {
    super();
    this.name = this.address = `s3://${bucketPrefix.bucket}/${bucketPrefix.prefix}`;
  }

  static async open(bucketPrefix: BucketPrefix, projectDir: string, diagnostics: Diagnostic[]): Promise<S3Store> {
    const sdk = loadSdk(projectDir);
    return new S3Store(bucketPrefix, sdk, await openClient(sdk), diagnostics);
  }

  readRecord(abortSignal?: AbortSignal): Promise<StoredRecord | undefined> {
    return this.#withObject('read', RECORD_KEY, async (object) => {
      const command = new this.sdk.GetObjectCommand(object);
      const found = await this.client.send(command, { abortSignal }).catch(unlessMissing);
      return found && { bytes: Buffer.from(await found.Body!.transformToByteArray()), revision: found.ETag! };
    });
  }

  swapRecord(text: string, revision: string | undefined): Promise<string | undefined> {
    return this.#withObject('write', RECORD_KEY, async (object) => {
      // Some stores accept a condition and ignore it. Checking first narrows the race on those to one round trip.
      if ((await this.#head(object))?.ETag !== revision) return undefined;
      const body = bodyOf(Buffer.from(text));
      const input = { ...object, ...body, ContentType: 'application/json', CacheControl: 'no-store' };
      const IfMatch = this.#quotesEtags ? revision : revision?.replaceAll('"', '');
      const condition = revision === undefined ? { IfNoneMatch: '*' } : { IfMatch };
      try {
        const command = new this.sdk.PutObjectCommand({ ...input, ...(this.#hasConditions && condition) });
        return (await this.client.send(command)).ETag;
      } catch (thrown) {
        if (statusOf(thrown) === 501 && this.#hasConditions) return this.#swapWithoutCondition(text, revision);
        if (![404, 409, 412].includes(statusOf(thrown) ?? 0)) throw thrown;
        // If the response to a write is lost, the SDK's retry fails the condition against that very write.
        const present = await this.readRecord();
        if (present?.bytes.equals(body.Body)) return present.revision;
        if (statusOf(thrown) !== 412 || !present || present.revision !== revision || !this.#hasConditions) {
          return undefined;
        }
        // The condition held, and yet it failed. Some Ceph stores compare it with the ETag less its quotes.
        if (!this.#quotesEtags) return this.#swapWithoutCondition(text, revision);
        this.#quotesEtags = false;
        return this.swapRecord(text, revision);
      }
    });
  }

  check(entries: readonly RecordEntry[], all: readonly RecordEntry[]): Diagnostic[] {
    return checkForS3(this.bucketPrefix.prefix, entries, all);
  }

  put(upload: Upload, abortSignal: AbortSignal): Promise<void> {
    const { entry } = upload;
    return this.#withObject('upload', entry.key, async (object) => {
      const { WebsiteRedirectLocation, ...plain } = objectParameters(entry);
      if (!WebsiteRedirectLocation || !this.#hasRedirects) return this.#send(object, upload, plain, abortSignal);
      try {
        await this.#send(object, upload, { ...plain, WebsiteRedirectLocation }, abortSignal);
      } catch (thrown) {
        // R2 rejects the header. The file is a page that redirects, so it works without.
        if (![400, 501].includes(statusOf(thrown) ?? 0)) throw thrown;
        await this.#send(object, upload, plain, abortSignal);
        const message = `${this.name} stores no redirects, so they work through their HTML files`;
        if (this.#hasRedirects) this.diagnostics.push(note('s3-redirects', message));
        this.#hasRedirects = false;
      }
    });
  }

  digestOf(key: string, signal?: AbortSignal): Promise<string | undefined> {
    return this.#withObject('read', key, async (object) => {
      const found = await this.#head(object, signal);
      return found && (found.Metadata?.[DIGEST_METADATA] ?? '');
    });
  }

  /** Objects are deleted one by one, since stores disagree on the checksum that a bulk delete needs. */
  remove(key: string, abortSignal: AbortSignal): Promise<void> {
    return this.#withObject('delete', key, async (object) => {
      await this.client.send(new this.sdk.DeleteObjectCommand(object), { abortSignal }).catch(unlessMissing);
    });
  }

  close(): void {
    this.client.destroy();
  }

  protected download<T>(key: string, use: (found: Download) => Promise<T>, abortSignal?: AbortSignal) {
    return this.#withObject('read', key, async (object) => {
      const found = await this.client.send(new this.sdk.GetObjectCommand(object), { abortSignal }).catch(unlessMissing);
      return found && use({ body: found.Body as Readable, isLabelledAs: (entry) => hasParameters(found, entry) });
    });
  }

  protected async listIfSmall(abortSignal?: AbortSignal): Promise<Set<string> | undefined> {
    const { bucket, prefix } = this.bucketPrefix;
    const command = new this.sdk.ListObjectsCommand({ Bucket: bucket, Prefix: prefix });
    const page = await this.client.send(command, { abortSignal }).catch(() => undefined);
    return page?.IsTruncated === false
      ? new Set(page.Contents?.map(({ Key }) => Key!.slice(prefix.length)))
      : undefined;
  }

  #head(object: ObjectName, abortSignal?: AbortSignal) {
    return this.client.send(new this.sdk.HeadObjectCommand(object), { abortSignal }).catch(unlessMissing);
  }

  #swapWithoutCondition(text: string, revision: string | undefined): Promise<string | undefined> {
    this.#hasConditions = false;
    const hint = 'See that two deploys to it never start at the same moment.';
    this.diagnostics.push(warning('s3-conditions', `${this.name} has no conditional writes`, { hint }));
    return this.swapRecord(text, revision);
  }

  async #send(object: ObjectName, upload: Upload, parameters: Parameters, abortSignal: AbortSignal): Promise<void> {
    if (upload.entry.size > PART_BYTES) return this.#putInParts(object, upload, parameters, abortSignal);
    for await (const bytes of verifiedChunks(upload, PART_BYTES)) {
      await this.client.send(new this.sdk.PutObjectCommand({ ...parameters, ...object, ...bodyOf(bytes) }), {
        abortSignal,
      });
    }
  }

  async #putInParts(
    object: ObjectName,
    upload: Upload,
    parameters: Parameters,
    abortSignal: AbortSignal,
  ): Promise<void> {
    const { sdk, client } = this;
    const start = new sdk.CreateMultipartUploadCommand({ ...parameters, ...object });
    const multipart = { ...object, UploadId: (await client.send(start, { abortSignal })).UploadId };
    try {
      const Parts: CompletedPart[] = [];
      for await (const bytes of verifiedChunks(
        upload,
        Math.max(PART_BYTES, Math.ceil(upload.entry.size / MAX_PARTS)),
      )) {
        const PartNumber = Parts.length + 1;
        const part = new sdk.UploadPartCommand({ ...multipart, PartNumber, ...bodyOf(bytes) });
        Parts.push({ PartNumber, ETag: (await client.send(part, { abortSignal })).ETag });
      }
      const finish = new sdk.CompleteMultipartUploadCommand({ ...multipart, MultipartUpload: { Parts } });
      await client.send(finish, { abortSignal });
    } catch (thrown) {
      // A failure to abort must not hide the upload's own error.
      await client.send(new sdk.AbortMultipartUploadCommand(multipart)).catch(() => {});
      throw thrown;
    }
  }

  async #withObject<T>(action: string, key: string, work: (object: ObjectName) => Promise<T>): Promise<T> {
    try {
      return await work({ Bucket: this.bucketPrefix.bucket, Key: this.bucketPrefix.prefix + key });
    } catch (thrown) {
      const isOfLocalFile = (thrown as NodeJS.ErrnoException).path !== undefined;
      throw isOfLocalFile ? thrown : s3Error(thrown, action, this.name + key);
    }
  }
}

interface ObjectName {
  Bucket: string;
  Key: string;
}
