import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { orNothing } from './or-nothing.js';

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return XDG_CACHE_HOME;
  if (process.platform === 'win32') return LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/** An entry is run as code, so nobody else may be able to write it. Windows keeps a user's profile private itself. */
const isPrivate = ({ uid, mode }: fs.Stats) => !process.getuid || (uid === process.getuid() && (mode & 0o022) === 0);

/**
 * One file in the user's cache folder. Keys share a few names, so the folder never needs sweeping. It only saves time at
 * start-up, so whatever goes wrong, it is simply made again.
 */
export class UserCacheEntry {
  readonly #key: string;
  readonly #file: string | undefined;

  constructor(kind: string, names: number, key: string) {
    this.#key = key;
    this.#file = orNothing(() => {
      const folder = join(cacheFolder(), 'pubmap');
      if (!isAbsolute(folder)) return undefined;
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
      return isPrivate(fs.statSync(folder)) ? join(folder, `${kind}-${crc32(key) % names}`) : undefined;
    });
  }

  get isUsable(): boolean {
    return this.#file !== undefined;
  }

  read(): Buffer | undefined {
    return orNothing(() => {
      const descriptor = fs.openSync(this.#file!, 'r');
      try {
        const bytes = isPrivate(fs.fstatSync(descriptor)) ? fs.readFileSync(descriptor) : undefined;
        const content = bytes?.subarray(bytes.indexOf('\n') + 1);
        return content && bytes!.toString('utf8', 0, bytes!.length - content.length) === this.#seal(content)
          ? content
          : undefined;
      } finally {
        fs.closeSync(descriptor);
      }
    });
  }

  write(content: Buffer): void {
    if (!this.#file) return;
    const temporary = `${this.#file}.${randomUUID()}.tmp`;
    orNothing(() => {
      fs.writeFileSync(temporary, Buffer.concat([Buffer.from(this.#seal(content)), content]), {
        mode: 0o600,
        flag: 'wx',
      });
      fs.renameSync(temporary, this.#file!);
    });
    orNothing(() => fs.rmSync(temporary, { force: true }));
  }

  remove(): void {
    orNothing(() => fs.rmSync(this.#file!, { force: true }));
  }

  #seal(content: Buffer): string {
    return `${JSON.stringify(this.#key)} ${crc32(content)}\n`;
  }
}
