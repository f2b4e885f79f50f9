import { hash } from 'node:crypto';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { CompletedPart, S3Client } from '@aws-sdk/client-s3';
import fs from 'fs-extra';
import { type Diagnostic, error, warning } from '../diagnostics/diagnostic.js';
import type { Keeper } from '../output/keeper.js';
import { type RecordEntry, RECORD_KEY } from './record.js';
import { loadSdk, openClient, s3Error, type Sdk, statusOf } from './s3-client.js';
import { DIGEST_METADATA, isStorable, objectParameters } from './s3-headers.js';
import { verifiedChunks, type Store, type StoredRecord, type Upload } from './store.js';

/** A larger file goes in parts, so memory stays bounded and a retry repeats one part. */
const PART_BYTES = 8 * 1024 * 1024;
const MAX_PARTS = 10_000;
const MAX_KEY_BYTES = 1024;

const bodyOf = (Body: Buffer) => ({ Body, ContentMD5: hash('md5', Body, 'base64') });

/** Turns a missing key into `undefined`. Any other error, a missing bucket included, is rethrown. */
function unlessMissing(thrown: unknown): undefined {
  if (statusOf(thrown) !== 404 || (thrown as Error).name === 'NoSuchBucket') throw thrown;
}

export interface BucketPrefix {
  bucket: string;
  /** Empty, or ends in a slash. */
  prefix: string;
}

export class S3Store implements Store {
  readonly isDirectory = false;
  readonly name: string;
  readonly address: string;
  #hasConditions = true;
  #listing: Promise<Set<string | undefined> | undefined> | undefined;

  private constructor(
    private readonly bucketPrefix: BucketPrefix,
    private readonly sdk: Sdk,
    private readonly client: S3Client,
    private readonly diagnostics: Diagnostic[],
  ) {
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
      const condition = revision === undefined ? { IfNoneMatch: '*' } : { IfMatch: revision };
      try {
        const command = new this.sdk.PutObjectCommand({ ...input, ...(this.#hasConditions && condition) });
        return (await this.client.send(command)).ETag;
      } catch (thrown) {
        if (statusOf(thrown) === 501 && this.#hasConditions) return this.#swapWithoutCondition(text, revision);
        if (![404, 409, 412].includes(statusOf(thrown) ?? 0)) throw thrown;
        // If the response to a write is lost, the SDK's retry fails the condition against that very write.
        const present = await this.readRecord();
        return present?.bytes.equals(body.Body) ? present.revision : undefined;
      }
    });
  }

  check(entries: readonly RecordEntry[]): Diagnostic[] {
    const tooLong = entries.filter(({ key }) => Buffer.byteLength(this.bucketPrefix.prefix + key) > MAX_KEY_BYTES);
    const headers = entries.flatMap((entry) => Object.entries(entry.headers));
    const unstorable = new Set(headers.filter((header) => !isStorable(...header)).map(([name]) => name));
    return [
      ...tooLong.map(({ url }) =>
        error('target', `the key of ${url} is longer than S3’s ${MAX_KEY_BYTES} bytes`, { hint: 'Shorten its path.' }),
      ),
      ...[...unstorable].map((name) =>
        warning('s3-header', `S3 cannot store the header "${name}"`, { hint: 'Set it in the CDN before the bucket.' }),
      ),
    ];
  }

  async makeRoom(key: string, ours: readonly string[], keeper: Keeper, abortSignal: AbortSignal): Promise<void> {
    const listed = await (this.#listing ??= this.#listIfSmall(abortSignal));
    if (listed?.has(this.bucketPrefix.prefix + key) === false) return;
    const digest = await this.digestOf(key, abortSignal);
    if (digest === undefined || ours.includes(digest)) return;
    // Another program's object carries no digest, so only its bytes can show that it equals the new file.
    const download = (temporary: string) =>
      this.#withObject('keep a copy of', key, async (object) => {
        const { Body } = await this.client.send(new this.sdk.GetObjectCommand(object), { abortSignal });
        await pipeline(Body as Readable, fs.createWriteStream(temporary), { signal: abortSignal });
      });
    await keeper.keep(this.name + key, download, ours);
  }

  put(upload: Upload, abortSignal: AbortSignal): Promise<void> {
    const { entry } = upload;
    return this.#withObject('upload', entry.key, async (object) => {
      if (entry.size > PART_BYTES) return this.#putInParts(object, upload, abortSignal);
      for await (const bytes of verifiedChunks(upload, PART_BYTES)) {
        const command = new this.sdk.PutObjectCommand({ ...objectParameters(entry), ...object, ...bodyOf(bytes) });
        await this.client.send(command, { abortSignal });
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

  cleanUp(): void {}

  obstacles(): Map<string, string[]> {
    return new Map();
  }

  close(): void {
    this.client.destroy();
  }

  #head(object: ObjectName, abortSignal?: AbortSignal) {
    return this.client.send(new this.sdk.HeadObjectCommand(object), { abortSignal }).catch(unlessMissing);
  }

  /** Every key, if one request gives them all. It spares the first deploy to an empty bucket a request for each file. */
  async #listIfSmall(abortSignal: AbortSignal): Promise<Set<string | undefined> | undefined> {
    const command = new this.sdk.ListObjectsCommand({
      Bucket: this.bucketPrefix.bucket,
      Prefix: this.bucketPrefix.prefix,
    });
    const page = await this.client.send(command, { abortSignal }).catch(() => undefined);
    return page?.IsTruncated === false ? new Set(page.Contents?.map(({ Key }) => Key)) : undefined;
  }

  #swapWithoutCondition(text: string, revision: string | undefined): Promise<string | undefined> {
    this.#hasConditions = false;
    const hint = 'See that two deploys to it never start at the same moment.';
    this.diagnostics.push(warning('s3-conditions', `${this.name} has no conditional writes`, { hint }));
    return this.swapRecord(text, revision);
  }

  async #putInParts(object: ObjectName, upload: Upload, abortSignal: AbortSignal): Promise<void> {
    const { sdk, client } = this;
    const start = new sdk.CreateMultipartUploadCommand({ ...objectParameters(upload.entry), ...object });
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
