import { note } from '../../diagnostics/diagnostic.js';
import type { Page } from '../../site/page.js';
import type { Site } from '../../site/site.js';
import { date, fieldIgnoringCase } from '../../sources/page-fields.js';
import { timeOf } from '../../text/zones.js';
import type { Feature } from '../feature.js';

/** Tells of pages whose dates would hide them in another generator. */
export const schedule: Feature = { route: { listings: noteDates } };

function hidingKeyOf(page: Page, site: Site, now: number): string | undefined {
  if (fieldIgnoringCase(page.matter, 'expiryDate')) return 'expiryDate';
  const start = date(fieldIgnoringCase(page.matter, 'publishDate') ?? '');
  if (typeof start === 'string' && timeOf(start, site.settings.timezone) > now) return 'publishDate';
  return page.time > now ? 'date' : undefined;
}

function noteDates(site: Site): void {
  const now = Date.now();
  const [first, ...others] = site
    .allPages()
    .filter((page) => page.source && !page.continues && hidingKeyOf(page, site, now));
  if (!first) return;
  const key = hidingKeyOf(first, site, now)!;
  const more = others.length > 0 ? `, as are ${others.length} more with a future date or an expiryDate` : '';
  const details = { file: site.label(first.source!), hint: 'To leave a page out, write "draft: true".' };
  site.diagnostics.push({
    ...note('schedule', `this page is published whatever its "${key}"${more}`, details),
    keys: [key],
  });
}
