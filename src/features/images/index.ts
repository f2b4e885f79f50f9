import * as v from 'valibot';
import { text } from '../../config/schema.js';
import { note } from '../../diagnostics/diagnostic.js';
import type { Producer } from '../../render/extension.js';
import type { Job } from '../../render/job.js';
import { filePath } from '../../site/output-path.js';
import { Route } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import type { Feature } from '../feature.js';
import { routeCopies } from './copies.js';
import { headOf, imageFacts } from './facts.js';
import { hasPosition, withoutPosition } from './gps.js';
import { finishPage, withCopies } from './markup.js';

const PHOTO = /\.(jpe?g|jfif|png|webp|avif|hei[cf]|tiff?|dng)$/i;

const wholeNumber = (most: number) => {
  const message = `must be a whole number from 1 to ${most}`;
  return v.pipe(v.number(), v.integer(message), v.minValue(1, message), v.maxValue(most, message));
};
const someOf = <T extends v.GenericSchema>(item: T) =>
  v.optional(v.pipe(v.array(item), v.minLength(1, 'must not be empty')));
const options = v.strictObject({
  widths: someOf(wholeNumber(16_000)),
  formats: someOf(v.picklist(['avif', 'webp', 'jpeg', 'png'])),
  sizes: v.optional(text),
  quality: v.optional(wholeNumber(100)),
});

/** An original keeps its URL and its pixels. */
function routePhotos(site: Site): void {
  for (const root of site.roots.filter(({ config }) => config.images)) {
    const { bySource } = site.in(root);
    for (const [name, { path, kind, producer, source, root: owner }] of bySource) {
      if (producer !== 'copy' || owner !== root || !PHOTO.test(path)) continue;
      const route = new Route(root, filePath(path), { kind, producer: 'photo', source });
      site.replace(route);
      bySource.set(name, route);
    }
  }
}

const photo: Producer = {
  heavy: true,
  produce: (job) => ({ content: withoutPosition(job.bytesOf(job.route.source!)) }),
};

function notePosition({ route: { producer, path, source, root }, places }: Job): void {
  if (
    producer !== 'copy' ||
    root.config.images !== undefined ||
    !PHOTO.test(path) ||
    !hasPosition(headOf(source!.file))
  ) {
    return;
  }
  const hint = 'To take it out, add to the root: images: true. With false, this note is not shown.';
  places.reportOnSource(note('gps', 'a photo is published with the GPS position at which it was taken', { hint }));
}

/** Smaller copies of the images that pages show, and photos without their positions. */
export const images: Feature = {
  config: { root: { images: v.optional(v.lazy((given) => (typeof given === 'object' ? options : v.boolean()))) } },
  route: { files: routePhotos },
  reroute: () => true,
  producers: {
    photo,
    'image-copy': { heavy: true, produce: async (job) => (await import('./encode.js')).encode(job) },
  },
  questions: [imageFacts],
  showBody: withCopies,
  finish(job, output) {
    notePosition(job);
    return finishPage(job, output);
  },
  routeLate: routeCopies,
  liquid: () => import('./liquid.js'),
};
