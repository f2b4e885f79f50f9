import * as v from 'valibot';
import { text } from '../../config/schema.js';
import { fail, note } from '../../diagnostics/diagnostic.js';
import type { Page, PageMatter } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import type { Site } from '../../site/site.js';
import type { Snapshot } from '../../site/snapshot.js';
import type { SourceRules } from '../../site/source-rules.js';
import { matcher } from '../../sources/globs.js';
import { isDraft } from '../../sources/hiding.js';
import { date, WrongValue } from '../../sources/page-fields.js';
import { timeOf } from '../../text/zones.js';
import type { Feature } from '../feature.js';

const START = /^pub(lish)?_?date$/i;
const END = /^(expiry|unpublish)_?date$/i;

function keyLike(matter: PageMatter, pattern: RegExp): string | undefined {
  for (const key in matter) if (key.length >= 'pubdate'.length && pattern.test(key) && matter[key]) return key;
  return undefined;
}

/** The sites in which a page has expired, and the snapshots that are routed to learn what that took away. */
const hasExpired = new WeakSet<Site>();
const keepsExpired = new WeakSet<Snapshot>();

function scheduleRules(site: Site, { config: { schedule } }: Root): SourceRules | undefined {
  if (!schedule) return undefined;
  const isScheduled = schedule === true ? () => true : matcher(schedule);
  const { now } = site.snapshot;
  const timeAt = (matter: PageMatter, key: string | undefined) => {
    const read = key && date(matter[key]!);
    if (read instanceof WrongValue) fail(read.code, `"${key}" ${read.problem}`, { hint: read.hint });
    return read ? timeOf(read as string, site.settings.timezone) : undefined;
  };
  return {
    withholds({ source, matter, row }) {
      if (!isScheduled(source.path) || (isDraft(matter) && !site.snapshot.drafts)) return false;
      const [startKey, endKey] = [keyLike(matter, START) ?? (matter.date && 'date'), keyLike(matter, END)];
      // A page whose dates cannot be read may not be due.
      let isOut = true;
      site.reporting(source, [endKey ?? [], startKey ?? []].flat(), () => {
        const [start, end] = [timeAt(matter, startKey) ?? -Infinity, timeAt(matter, endKey) ?? Infinity];
        if (start < end) site.nextChange = Math.min(site.nextChange, ...[start, end].filter((time) => time > now));
        if (start <= now && end <= now) hasExpired.add(site);
        isOut = start > now || (end <= now && !keepsExpired.has(site.snapshot));
      });
      if (isOut) site.outsideInputs.push(`${source.id} ${row?.index} ${hasExpired.has(site)}`);
      return isOut;
    },
  };
}

/** With a page go its aliases, and perhaps a term's page or the last page of a listing. */
function markGone(site: Site): void {
  if (!hasExpired.has(site) || keepsExpired.has(site.snapshot)) return;
  const snapshot = { ...site.snapshot };
  keepsExpired.add(snapshot);
  const known = new Set([...site.gone, ...Array.from(site.routes.values(), ({ url }) => url)]);
  for (const { url, immutable } of site.routeOther(snapshot).routes.values()) {
    if (!known.has(url) && !immutable) site.gone.push(url);
  }
  site.outsideInputs.push(site.gone.join());
}

/** The key whose date would hide a page in another generator. */
function unheededKey({ snapshot, settings }: Site, { matter, root, time }: Page): string | undefined {
  if (root.config.schedule !== undefined) return undefined;
  const startKey = keyLike(matter, START);
  const start = startKey && date(matter[startKey]!);
  const isEarly = (typeof start === 'string' ? timeOf(start, settings.timezone) : time) > snapshot.now;
  return keyLike(matter, END) ?? (isEarly ? (startKey ?? 'date') : undefined);
}

function noteDates(site: Site): void {
  const found = site.allPages().flatMap((page) => {
    const key = page.source && !page.continues && unheededKey(site, page);
    return key ? { source: page.source!, key } : [];
  });
  const [first, ...others] = found;
  if (!first) return;
  const more = others.length > 0 ? `, as are ${others.length} more with a future date or an expiryDate` : '';
  const details = { file: site.label(first.source), hint: 'To go by such dates, add to the root: schedule: true' };
  site.diagnostics.push({
    ...note('schedule', `this page is published whatever its "${first.key}"${more}`, details),
    keys: [first.key],
  });
}

/** Pages that appear and expire by their dates. */
export const schedule: Feature = {
  config: {
    root: { schedule: v.optional(v.union([v.boolean(), v.array(text)], 'must be true, false or a list of globs')) },
    routingOnly: true,
  },
  sourceRules: scheduleRules,
  route: { listings: noteDates, hosting: markGone },
  reroute: (site, { versions }) => !hasExpired.has(site) && !versions.some((page) => unheededKey(site, page)),
};
