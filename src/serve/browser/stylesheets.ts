import type { PageVersion, Update } from '../protocol.js';
import { isLocal, withoutQuery, type Resources } from './resources.js';

const MAX_LOAD_MS = 5000;

/** The link elements that were swapped in, each with the href that the page gives it. */
const hrefs = new WeakMap<HTMLLinkElement, string>();

/** Swaps in the changed stylesheets. Returns false if that cannot bring the page up to date. */
export async function swapStylesheets(shown: PageVersion, update: Update, loaded: Resources): Promise<boolean> {
  const { version: next, changed } = update;
  const renamed = new Map(shown.stylesheets.map((href, index) => [href, next.stylesheets[index]]));
  const isRenamed = [...renamed].some(([from, to]) => from !== to);
  const links = [...document.querySelectorAll<HTMLLinkElement>('link[rel~="stylesheet" i][href]')];
  const linked = new Set(links.map((link) => withoutQuery(link.href)));
  const inlineImports = [...document.querySelectorAll('style')].some((style) => /@import/i.test(style.textContent));
  let isEdited = false;
  for (const { url, isCss, isGone } of changed) {
    const isFromCss = loaded.get(url) === 'css';
    if (isGone && (isRenamed || changed.some((other) => other.isCss)) && (isFromCss || /\.css$/i.test(url))) {
      // The URL is a fingerprinted file's old name, which the new stylesheets no longer use.
      loaded.delete(url);
    } else if (isCss && (linked.has(url) || (isFromCss && !inlineImports))) {
      isEdited = true;
    } else {
      return false;
    }
  }
  const swaps = links.flatMap((link) => {
    const href = hrefs.get(link) ?? link.getAttribute('href')!;
    const nextHref = renamed.get(href) ?? href;
    const isOutdated = nextHref !== href || (isEdited && isLocal(link.href));
    return isOutdated ? swap(link, nextHref, isEdited ? next.revision : undefined) : [];
  });
  await Promise.all(swaps);
  return true;
}

/** The old sheet stays until the new one has loaded, so the page never shows unstyled and does not jump. */
function swap(link: HTMLLinkElement, href: string, mark: number | undefined): Promise<void> {
  const replacement = link.cloneNode() as HTMLLinkElement;
  const address = href.replace(/[?&]pubmap-swap=\d+/, '').split('#')[0]!;
  replacement.href = mark ? `${address}${address.includes('?') ? '&' : '?'}pubmap-swap=${mark}` : href;
  hrefs.set(replacement, href);
  return new Promise((done) => {
    const finish = () => done(link.remove());
    replacement.addEventListener('load', finish);
    replacement.addEventListener('error', finish);
    // A sheet that is switched off may never load.
    setTimeout(finish, link.disabled ? 0 : MAX_LOAD_MS);
    link.after(replacement);
  });
}
