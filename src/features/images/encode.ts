import type Sharp from 'sharp';
import { warning } from '../../diagnostics/diagnostic.js';
import { LIMITS } from '../../diagnostics/limits.js';
import { messageOf } from '../../diagnostics/thrown.js';
import { ResultCache } from '../../incremental/result-cache.js';
import type { Output } from '../../render/extension.js';
import type { Job } from '../../render/job.js';
import { loadOptionalPeer } from '../../runtime/libraries.js';
import { sha256 } from '../../text/digest.js';
import { type CopyParams, keyOf } from './copies.js';
import { withoutPosition } from './gps.js';

/** More effort takes several times as long, for a few per cent. AVIF needs less quality for the same look. */
const ENCODERS = {
  webp: (quality: number) => ({ quality, effort: 2 }),
  avif: (quality: number) => ({ quality: Math.max(1, Math.round(quality * 0.7)), effort: 0 }),
  jpeg: (quality: number) => ({ quality, progressive: true }),
  png: () => ({}),
};

async function resized(
  sharp: typeof Sharp,
  bytes: Buffer,
  { width, format, quality }: CopyParams,
  failOn: 'error' | 'none',
) {
  const image = sharp(bytes, { animated: format === 'webp', failOn, limitInputPixels: LIMITS.imagePixels });
  const { space } = await image.metadata();
  // A wide gamut needs its profile. One for print or for grey does not fit the pixels that are written.
  if (space === 'srgb' || space === 'rgb16') image.keepIccProfile();
  return image
    .autoOrient()
    .resize({ width, withoutEnlargement: true })
    .toFormat(format, ENCODERS[format](quality))
    .toBuffer();
}

/** One copy of an image, from the cache if it is there. */
export async function encode(job: Job): Promise<Output> {
  const params = job.route.params as CopyParams;
  const [cache, key] = [new ResultCache(job.settings.cache), keyOf(params)];
  job.cacheKeys.add(key);
  const cached = cache.get(key);
  if (cached) return { content: cached };

  const bytes = job.bytesOf(job.route.source!);
  try {
    const sharp = loadOptionalPeer<typeof Sharp>('sharp', job.settings.dir)!;
    // The bytes of AVIF vary with the number of threads, and the queue keeps the cores busy.
    sharp.concurrency(1);
    sharp.cache(false);
    const content = await resized(sharp, bytes, params, 'error').catch(async (thrown: unknown) => {
      warn(job, thrown);
      return resized(sharp, bytes, params, 'none');
    });
    if (job.places.diagnostics.length === 0 && sha256(bytes) === params.sha256) cache.set(key, content);
    return { content };
  } catch (thrown) {
    if (job.places.diagnostics.length === 0) warn(job, thrown);
    // Pages link to the copy by now, and a browser tells an image's format by its bytes.
    return { content: withoutPosition(bytes) };
  }
}

function warn({ places }: Job, thrown: unknown): void {
  // The library's own words differ from one copy to the next.
  const isTooLarge = messageOf(thrown).includes('pixel limit');
  const hint = 'Open it in an editor, and save it again, smaller if it is very large.';
  places.reportOnSource(
    warning(
      'image',
      isTooLarge
        ? `the image has more than ${LIMITS.imagePixels / 1e6} million pixels in its frames`
        : 'the image is damaged or cut short',
      { hint },
    ),
  );
}
