import { textOfHtml } from '../../markup/html-scan.js';
import { outsideRawText } from '../../markup/raw-text.js';
import type { Output } from '../../render/extension.js';
import type { Job } from '../../render/job.js';
import { Page } from '../../site/page.js';
import { escapeHtml } from '../../text/escape.js';
import { demandsOf, Picture } from './copies.js';

const TAG = outsideRawText(/(<img\s(?:"[^"]*"|'[^']*'|[^<>"'])*>)|<(\/?)picture[\s>]/);
const ATTRIBUTE = /\s([\w:-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+)))?/g;
const SHARED_IMAGE = /(<meta\s+(?:property|name)="(?:og|twitter):image"\s+content=")([^"]+)/g;
/** What sites that show a preview of a link ask for. */
const SHARED_WIDTH = 1200;
/** With a `height`, a layout that only limits the width would stretch the image. The theme has this rule. */
const KEEP_RATIO = '<style>:where(img[width][height][decoding]){max-width:100%;height:auto}</style>\n';

/** The jobs that have shown an image. */
const hasShown = new WeakSet<Job>();

const isOn = ({ settings }: Job) => settings.roots.some(({ images }) => images);

const spelled = (attributes: Record<string, string | number | undefined | false>) =>
  Object.entries(attributes)
    .map(([name, value]) => (value ? ` ${name}="${escapeHtml(String(value))}"` : ''))
    .join('');

/** An `img` tag with what its author left out. */
export function completed(tag: string, job: Job, always = false): string {
  const own = new Map(
    Array.from(tag.matchAll(ATTRIBUTE), ([, name, ...values]) => [
      name!.toLowerCase(),
      textOfHtml((values.find(Boolean) ?? '').replaceAll('<', '&lt;')),
    ]),
  );
  const isFirst = !hasShown.has(job);
  hasShown.add(job);
  job.linker.partialRun?.markUnshareable();
  const picture = own.has('src') && !own.has('srcset') && Picture.at(job, own.get('src')!, always);
  if (!picture) return tag;
  const { facts, formats, widths, options } = picture;
  const [givenWidth, givenHeight] = ['width', 'height'].map((name) =>
    own.has(name) ? Number(own.get(name)!.replace(/px$/, '')) : undefined,
  );
  const width = givenWidth ?? Math.round(facts.width * ((givenHeight ?? facts.height) / facts.height));
  const fallback = formats.at(-1);
  const isFixed =
    width && (own.has('width') || own.has('height') || width < widths.at(-1)! || widths.at(-1) === facts.width);
  const sizes =
    own.get('sizes') ?? (isFixed && width < 720 ? `(max-width: ${width}px) 100vw, ${width}px` : options.sizes);
  const added = {
    srcset: fallback && picture.srcset(fallback),
    sizes: fallback && sizes,
    width,
    height: Math.round((width * facts.height) / facts.width),
    // The first is likely what a reader sees first.
    loading: isFirst ? 'eager' : 'lazy',
    decoding: 'async',
  };
  const missing = spelled(Object.fromEntries(Object.entries(added).filter(([name]) => !own.has(name))));
  let img = tag.replace(/(\s+\/|(?<=["'])\/)?>$/, () => `${missing}>`);
  // Feed readers often drop a srcset, and would fetch the original.
  if (fallback && !job.route.isHtml) {
    img = img.replace(/\ssrc\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)/i, () =>
      spelled({ src: picture.copy(widths.at(-1)!, fallback).url }),
    );
  }
  const sources = formats
    .slice(0, -1)
    .map((format) => `<source${spelled({ type: `image/${format}`, srcset: picture.srcset(format), sizes })}>`);
  return sources.length > 0 ? `<picture>${sources.join('')}${img}</picture>` : img;
}

export function withCopies(html: string, job: Job): string {
  if (!isOn(job) || !/<img/i.test(html)) return html;
  let isInPicture = false;
  return html.replace(TAG, (found, img?: string, slash?: string) => {
    if (slash !== undefined) isInPicture = slash === '';
    if (img && isInPicture) hasShown.add(job);
    return img && !isInPicture ? completed(img, job) : found;
  });
}

/** Points the image for link previews at a copy, and exports the copies that the job needs. */
export function finishPage(job: Job, output: Output): Output | undefined {
  let { content } = output;
  if (
    job.route instanceof Page &&
    job.route.isHtml &&
    typeof content === 'string' &&
    (isOn(job) || demandsOf.has(job))
  ) {
    content = content.replace(SHARED_IMAGE, (found, start: string, url: string) => {
      const picture = Picture.at(job, textOfHtml(url));
      if (!picture?.formats.length || picture.facts.isAnimated) return found;
      // Not every crawler reads WebP.
      return start + escapeHtml(picture.copy(SHARED_WIDTH, picture.facts.type === 'jpg' ? 'jpeg' : 'png').url);
    });
    const isThemed = [...job.templates].some(({ builtIn, name }) => builtIn && name === 'page.liquid');
    if (hasShown.has(job) && !isThemed && content.includes(' decoding="async"')) {
      content = content.replace(/<\/head>/i, `${KEEP_RATIO}$&`);
    }
  }
  const demands = demandsOf.get(job);
  if (!demands) return content === output.content ? undefined : { ...output, content };
  return { ...output, content, exports: { ...output.exports, images: [...demands.values()] } };
}
