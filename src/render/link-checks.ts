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
