import { posix } from 'node:path';
import { warning } from '../../diagnostics/diagnostic.js';
import { LIMITS } from '../../diagnostics/limits.js';
import type { ExportsOf } from '../../render/context.js';
import type { Job } from '../../render/job.js';
import { QUESTIONS } from '../../render/questions.js';
import { filePath, folderOf } from '../../site/output-path.js';
import { Route } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import { sha256 } from '../../text/digest.js';
import { type ImageFacts, imageFacts } from './facts.js';
import type { Images } from './public-types.js';

export type Options = Required<Exclude<Images, boolean>>;
export type Format = Options['formats'][number];

const DEFAULTS: Options = {
  widths: [420, 840, 1440],
  formats: ['webp'],
  // For the theme's column. No eye tells three pixels a point from two, so the densest screens are told a smaller size.
  sizes: '(min-resolution: 2.5dppx) and (max-width: 45rem) 67vw, (max-width: 45rem) 100vw, 45rem',
  quality: 72,
};

const RESIZABLE = /\.(jpe?g|jfif|png|webp|avif)$/i;

/** All that a copy is made from. Its digest is in the copy's name, and is its key in the cache. */
export type CopyParams = { sha256: string; width: number; format: Format; quality: number; sharp: string };

export const keyOf = (params: CopyParams): string => sha256(JSON.stringify(params));

function copyRoute({ root, path, source }: Route, params: CopyParams): Route {
  // The plain name of a fingerprinted file, and short enough to take the suffix.
  const stem = Array.from(posix.parse(source!.path).name).slice(0, 50).join('');
  const name = `${stem}-${params.width}.${keyOf(params).slice(0, 10)}.${params.format.replace('jpeg', 'jpg')}`;
  return new Route(root, filePath(folderOf(path) + name), {
    kind: 'asset',
    producer: 'image-copy',
    source,
    params,
    immutable: true,
  });
}

/** The copies that each job has linked to, as the id of the original and the copy's params. */
export const demandsOf = new WeakMap<Job, Map<string, [string, CopyParams]>>();

/** An image that a job shows. */
export class Picture {
  private constructor(
    private readonly job: Job,
    readonly original: Route,
    readonly facts: ImageFacts,
    readonly options: Options,
    private readonly sharp: string | undefined,
  ) {}

  /** The image behind a finished link, if the job's root or its own has `images`, or `always`. */
  static at(job: Job, link: string, always = false): Picture | undefined {
    const original = job.linker.targetOf(link);
    const given = job.route.root.config.images ?? original?.root.config.images ?? always;
    if (!given || !original?.source || original.producer === 'image-copy' || !RESIZABLE.test(original.path)) {
      return undefined;
    }
    const warn = (code: string, message: string, hint: string) =>
      job.places.reportOnSource(warning(code, message, { hint }), original.source);
    const facts = job.reader.ask(imageFacts, original.id);
    if (!facts) {
      return void warn(
        'image',
        'this is no image that Pubmap can read, so it gets no copies',
        'Save it again as JPEG, PNG, WebP or AVIF.',
      );
    }
    let sharp = job.reader.ask(QUESTIONS.library, 'sharp');
    if (!sharp) {
      const hint = 'Run "npm install sharp" in the project folder.';
      job.places.diagnostics.push(
        warning('image', 'the package "sharp" is not installed, so images get no smaller copies', { hint }),
      );
    } else if (facts.width * facts.height > LIMITS.imagePixels) {
      sharp = void warn(
        'image',
        `the image has more than ${LIMITS.imagePixels / 1e6} million pixels, so it gets no copies`,
        'Save a smaller one.',
      );
    } else if (facts.type === 'heic') {
      sharp = void warn('image', 'this is a HEIC image, so it gets no copies', 'Export it as JPEG.');
    }
    return new Picture(job, original, facts, { ...DEFAULTS, ...(given !== true && given) }, sharp);
  }

  /** The formats that keep its frames and transparency, the best first. With none, it has no copies. */
  get formats(): Format[] {
    const { type, isAnimated } = this.facts;
    // Of animations, sharp reads and writes only WebP.
    if (!this.sharp || (isAnimated && type !== 'webp')) return [];
    const formats = this.options.formats.map((format) => (format === 'jpeg' && type !== 'jpg' ? 'png' : format));
    return isAnimated ? ['webp'] : [...new Set(formats)];
  }

  /** In rising order, and none larger than the image. */
  get widths(): number[] {
    return [...new Set(this.options.widths.map((width) => Math.min(width, this.facts.width)))].sort((a, b) => a - b);
  }

  /** The route of a copy, which is then made. */
  copy(width: number, format: Format): Route {
    const { facts, job, options, original } = this;
    const params = {
      sha256: facts.sha256,
      width: Math.min(width, facts.width),
      format,
      quality: options.quality,
      sharp: this.sharp!,
    };
    const route = copyRoute(original, params);
    job.linker.partialRun?.markUnshareable();
    if (!demandsOf.has(job)) demandsOf.set(job, new Map());
    demandsOf.get(job)!.set(route.id, [original.id, params]);
    return route;
  }

  srcset(format: Format): string {
    return this.widths
      .map((width) => `${this.job.linker.to(this.copy(width, format)).replaceAll(',', '%2C')} ${width}w`)
      .join(', ');
  }
}

export function routeCopies(site: Site, exportsOf: ExportsOf): Route[] {
  const copies = new Map<string, Route>();
  for (const id of site.routes.keys()) {
    for (const [originalId, params] of (exportsOf(id)?.images as [string, CopyParams][] | undefined) ?? []) {
      const original = site.routes.get(originalId);
      // The exports of a page that failed may be of an earlier image.
      if (original?.source?.sha256 !== params.sha256) continue;
      const route = copyRoute(original, params);
      copies.set(route.id, route);
    }
  }
  return [...copies.values()];
}
