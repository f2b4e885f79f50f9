import { portablePath } from '../../config/paths.js';
import { siteValues } from '../../config/resolve.js';
import { Uri } from '../../location/index.js';
import type { PageFields } from '../../render/context.js';
import type { ShowBody } from '../../render/extension.js';
import { fieldIgnoringCase } from '../../sources/page-fields.js';
import { escapeHtml } from '../../text/escape.js';
import type { Words } from './words/en.js';
import { themeWords } from './words/index.js';

/** Front matter of the same name wins. */
export const SOURCE_FIELDS: PageFields = {
  sourcePath: ({ matter, source }) => fieldIgnoringCase(matter, 'sourcePath') ?? source?.spelling.normalize(),
  editUrl({ matter, source, root }, { settings }) {
    const [own, start] = [fieldIgnoringCase(matter, 'editUrl'), siteValues(settings, root.config).editUrl];
    if (own !== undefined || !source || typeof start !== 'string') return own;
    const path = portablePath(settings.dir, source.file).split('/').map(Uri.encode).join('/');
    return start.includes(':path') ? start.replaceAll(':path', () => path) : start.replace(/\/?$/, '/') + path;
  },
};

const ALERT_TITLE = /(?<= class="markdown-alert-title">)(?:Note|Tip|Important|Warning|Caution)(?=<\/)/g;

/** Markdown is converted with no thought of a language, and so gives alerts English titles. */
export const translateAlerts: ShowBody = (html, { reader }, { root }) =>
  root.config.site
    ? html.replace(ALERT_TITLE, (title) =>
        escapeHtml(reader.ask(themeWords, '', root.name)![title.toLowerCase() as keyof Words]),
      )
    : html;
