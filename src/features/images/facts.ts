import fs from 'fs-extra';
import { question } from '../../render/context.js';
import { lazy } from '../../runtime/libraries.js';
import { orNothing } from '../../runtime/or-nothing.js';

const library = lazy<typeof import('image-meta')>(() => require('image-meta'));

const HEAD_BYTES = 256 * 1024;

/** What the header of an image says. The size is that of the upright image. */
export interface ImageFacts {
  sha256: string;
  width: number;
  height: number;
  type: string;
  isAnimated: boolean;
}

/** The start of a file, where most formats keep their size and their metadata. */
export function headOf(file: string): Buffer {
  const descriptor = fs.openSync(file, 'r');
  try {
    const head = Buffer.allocUnsafe(HEAD_BYTES);
    return head.subarray(0, fs.readSync(descriptor, head, 0, HEAD_BYTES, 0));
  } finally {
    fs.closeSync(descriptor);
  }
}

function factsIn(bytes: Buffer, sha256: string): ImageFacts | undefined {
  const { width, height, orientation = 1, type = '', animated } = orNothing(() => library().imageMeta(bytes)) ?? {};
  if (!width || !height) return undefined;
  const start = bytes.toString('latin1', 0, 4096);
  const isAnimated =
    animated === true ||
    (type === 'png' ? /acTL[^]*IDAT/.test(start) : /^.{4}ftypavis|^RIFF.{8}VP8X[^]*ANIM/s.test(start));
  return orientation > 4
    ? { sha256, width: height, height: width, type, isAnimated }
    : { sha256, width, height, type, isAnimated };
}

/** `undefined` for a file that is no image. */
export const imageFacts = question({
  name: 'image',
  volatile: true,
  answer({ site }, id) {
    const { file, sha256 = '' } = site.routes.get(id)?.source ?? {};
    return file ? (factsIn(headOf(file), sha256) ?? factsIn(fs.readFileSync(file), sha256)) : undefined;
  },
  cheapKey: ({ site }, id) => site.routes.get(id)?.source?.sha256 ?? '',
  change: (id) => `the image ${id} changed`,
});
