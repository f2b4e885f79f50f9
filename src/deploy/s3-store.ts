import { hash } from 'node:crypto';
import type { CompletedPart, S3Client } from '@aws-sdk/client-s3';
import { type Diagnostic, error, warning } from '../diagnostics/diagnostic.js';
import { type Entry, RECORD_KEY } from './record.js';
import { loadSdk, openClient, s3Fault, type Sdk, statusOf } from './s3-client.js';
import { DIGEST_METADATA, isStorable, objectParameters } from './s3-headers.js';
import { checkedParts, type Store, type StoredRecord, type Upload } from './store.js';

/** A larger file goes in parts, so memory stays bounded and a retry repeats one part. */
const PART_BYTES = 8 * 1024 * 1024;
const MOST_PARTS = 10_000;
const LONGEST_KEY = 1024;

const bodyOf = (Body: Buffer) => ({ Body, ContentMD5: hash('md5', Body, 'base64') });

/** A missing bucket is a fault; a missing key is an answer. */
function unlessMissing(thrown: unknown): undefined {
  if (statusOf(thrown) !== 404 || (thrown as Error).name === 'NoSuchBucket') throw thrown;
}

export interface S3Place {
  bucket: string;
  /** Empty, or ends in a slash. */
  prefix: string;
}

export class S3Store implements Store {
  readonly isDirectory = false;
  readonly name: string;
  readonly address: string;
  #hasConditions = true;

  private constructor(
    private readonly place: S3Place,
    private readonly sdk: Sdk,
    private readonly client: S3Client,
    private readonly diagnostics: Diagnostic[],
  ) {
    this.name = this.address = `s3://${place.bucket}/${place.prefix}`;
  }

  static async open(place: S3Place, projectDir: string, diagnostics: Diagnostic[]): Promise<S3Store> {
    const sdk = loadSdk(projectDir);
    return new S3Store(place, sdk, await openClient(sdk), diagnostics);
  }

  readRecord(abortSignal?: AbortSignal): Promise<StoredRecord | undefined> {
    return this.#doing('read', RECORD_KEY, async (object) => {
      const command = new this.sdk.GetObjectCommand(object);
      const found = await this.client.send(command, { abortSignal }).catch(unlessMissing);
      return found && { bytes: Buffer.from(await found.Body!.transformToByteArray()), revision: found.ETag! };
    });
  }

  swapRecord(text: string, revision: string | undefined): Promise<string | undefined> {
    return this.#doing('write', RECORD_KEY, async (object) => {
      // For stores that accept a condition and ignore it, this narrows the race to one round trip.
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
        // If the answer to a write is lost, the SDK's retry fails the condition against that very write.
        const present = await this.readRecord();
        return present?.bytes.equals(body.Body) ? present.revision : undefined;
      }
    });
  }

  check(entries: readonly Entry[]): Diagnostic[] {
    const tooLong = entries.filter(({ key }) => Buffer.byteLength(this.place.prefix + key) > LONGEST_KEY);
    const headers = entries.flatMap((entry) => Object.entries(entry.headers));
    const unstorable = new Set(headers.filter((header) => !isStorable(...header)).map(([name]) => name));
    return [
      ...tooLong.map(({ url }) =>
        error('target', `the key of ${url} is longer than S3’s ${LONGEST_KEY} bytes`, { hint: 'Shorten its path.' }),
      ),
      ...[...unstorable].map((name) =>
        warning('s3-header', `S3 cannot store the header "${name}"`, { hint: 'Set it in the CDN before the bucket.' }),
      ),
    ];
  }

  put(upload: Upload, abortSignal: AbortSignal): Promise<void> {
    const { entry } = upload;
    return this.#doing('upload', entry.key, async (object) => {
      if (entry.size > PART_BYTES) return this.#putInParts(object, upload, abortSignal);
      for await (const bytes of checkedParts(upload, PART_BYTES)) {
        const command = new this.sdk.PutObjectCommand({ ...objectParameters(entry), ...object, ...bodyOf(bytes) });
        await this.client.send(command, { abortSignal });
      }
    });
  }

  digestOf(key: string, signal?: AbortSignal): Promise<string | undefined> {
    return this.#doing('read', key, async (object) => {
      const found = await this.#head(object, signal);
      return found && (found.Metadata?.[DIGEST_METADATA] ?? '');
    });
  }

  /** One by one, since stores disagree on the checksum that a bulk delete needs. */
  remove(key: string, abortSignal: AbortSignal): Promise<void> {
    return this.#doing('delete', key, async (object) => {
      await this.client.send(new this.sdk.DeleteObjectCommand(object), { abortSignal }).catch(unlessMissing);
    });
  }

  tidy(): void {}

  obstacles(): Map<string, string[]> {
    return new Map();
  }

  close(): void {
    this.client.destroy();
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

  async #putInParts(object: ObjectName, upload: Upload, abortSignal: AbortSignal): Promise<void> {
    const { sdk, client } = this;
    const start = new sdk.CreateMultipartUploadCommand({ ...objectParameters(upload.entry), ...object });
    const whole = { ...object, UploadId: (await client.send(start, { abortSignal })).UploadId };
    try {
      const Parts: CompletedPart[] = [];
      for await (const bytes of checkedParts(upload, Math.max(PART_BYTES, Math.ceil(upload.entry.size / MOST_PARTS)))) {
        const PartNumber = Parts.length + 1;
        const part = new sdk.UploadPartCommand({ ...whole, PartNumber, ...bodyOf(bytes) });
        Parts.push({ PartNumber, ETag: (await client.send(part, { abortSignal })).ETag });
      }
      const finish = new sdk.CompleteMultipartUploadCommand({ ...whole, MultipartUpload: { Parts } });
      await client.send(finish, { abortSignal });
    } catch (thrown) {
      // The first fault is the one to report.
      await client.send(new sdk.AbortMultipartUploadCommand(whole)).catch(() => {});
      throw thrown;
    }
  }

  async #doing<T>(action: string, key: string, work: (object: ObjectName) => Promise<T>): Promise<T> {
    try {
      return await work({ Bucket: this.place.bucket, Key: this.place.prefix + key });
    } catch (thrown) {
      const isOfLocalFile = (thrown as NodeJS.ErrnoException).path !== undefined;
      throw isOfLocalFile ? thrown : s3Fault(thrown, action, this.name + key);
    }
  }
}

interface ObjectName {
  Bucket: string;
  Key: string;
}
