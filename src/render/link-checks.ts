import { hash } from 'node:crypto';
import { warning } from '../diagnostics/diagnostic.js';
import { Uri } from '../location/index.js';
import type { LinkMapper } from '../markup/css-links.js';
import { fileMapperOf } from '../markup/file-links.js';
import { scanHtml } from '../markup/html-scan.js';
import { mapSlot } from '../markup/slots.js';
import { splitLink } from '../site/links.js';
import type { Job } from './job.js';
import { checking } from './link-uses.js';

/**
 * Checks the links of HTML that is published as it stands, and returns its ids. If a body was cut out of `html` because
 * its links have been seen to, `whole` is the page with it, as a `base` element changes those too.
 */
export function checkHtml(job: Job, html: string, whole = html): string[] {
  const { slots, ids, base } = scanHtml(html);
  const check = base === undefined ? checking(job.linker) : checkingUnder(job, base);
  for (const slot of base === undefined || whole === html ? slots : scanHtml(whole).slots) mapSlot(slot, check);
  return ids;
}

/** Checks the links of any other text that is published as it was made. */
export function checkFile({ route, linker }: Job, text: string, name = route.path): void {
  fileMapperOf(name)?.(text, checking(linker));
}

/** Reports each inline style or script of `body` that a policy in `page` allows by a hash that rewriting has undone. */
export function checkInlineHashes({ linker }: Job, body: string, page: string): void {
  if (!page.includes("'sha")) return;
  for (const { within, value } of scanHtml(body).slots) {
    if (within !== 'element' || page.includes(value)) continue;
    for (const algorithm of ['sha256', 'sha384', 'sha512']) {
      const written = `${algorithm}-${hash(algorithm, value, 'base64')}`;
      if (!page.includes(written)) continue;
      const message =
        'links were rewritten in the inline style or script that has this hash, so browsers will refuse it';
      const hint = 'Move it to a file of its own, or write its links as they are published.';
      linker.faults.set(written, [written, warning('integrity', message, { hint })]);
    }
  }
}

const urlAt = (link: string, base: string) => Uri.from(link.trim())?.absolute(base).toAscii().toString();

/** An author's own links are meant for the base. Those that Pubmap wrote, and bare fragments, are meant for the page. */
function checkingUnder({ route, linker }: Job, href: string): LinkMapper {
  const base = urlAt(href, route.url) ?? route.url;
  const [atPage, atBase] = [checking(linker), checking(linker, base)];
  const report = (what: string) => {
    const hint = 'Remove the element, and pass the links of templates through the "url" filter.';
    linker.faults.set(what, [
      '<base',
      warning('base-element', `the base element "${href}" misleads ${what}`, { hint }),
    ]);
  };
  return (link, use) => {
    const parts = splitLink(link);
    if (!parts || urlAt(link, base) === urlAt(link, route.url)) return atPage(link, use);
    if (parts.path === '') {
      if (parts.fragment && !use?.role) report('links to a fragment of the same page');
    } else if (linker.hasWritten(parts.path)) report('the links that Pubmap writes');
    else atBase(link, use);
    return link;
  };
}
