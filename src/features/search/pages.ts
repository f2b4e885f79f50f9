import type { Job } from '../../render/job.js';
import { QUESTIONS } from '../../render/questions.js';
import type { Page } from '../../site/page.js';
import { isDraft, isUnlisted } from '../../sources/hiding.js';
import { fieldIgnoringCase, flag } from '../../sources/page-fields.js';
import { isFields } from '../../text/values.js';

const verdicts = new WeakMap<Page, boolean>();

export function isIndexed(page: Page): boolean {
  if (!verdicts.has(page)) verdicts.set(page, !isLeftOut(page));
  return verdicts.get(page)!;
}

function isLeftOut({ kind, source, matter, continues, isNotFoundPage }: Page): boolean {
  if (kind !== 'page' || !source || continues || isNotFoundPage) return true;
  if (matter.noindex || isDraft(matter) || isUnlisted(matter)) return true;
  const search = fieldIgnoringCase(matter, 'search');
  // Material for MkDocs spells it "search: { exclude: true }".
  return isFields(search) ? search.exclude === true : search !== undefined && flag(search) === false;
}

/** The language whose index has the page, as the name of a folder. */
export function languageOf(job: Job, page: Page): string {
  const lang = job.reader.ask(QUESTIONS.field, page.id, 'lang') || job.valueAt('site', 'lang') || 'en';
  const tag = typeof lang === 'string' ? lang.trim().toLowerCase().replaceAll('_', '-') : '';
  return /^[a-z][a-z\d-]{1,34}$/.test(tag) ? tag : 'und';
}
