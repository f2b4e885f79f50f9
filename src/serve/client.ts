import fs from 'fs-extra';
import { packageFile } from '../runtime/installation.js';
import { lazy } from '../runtime/libraries.js';
import { escapeHtml, unicodeEscape } from '../text/escape.js';
import { type PageVersion, SCRIPT_PATH } from './protocol.js';

/** The bundle of browser/reload.ts. */
export const clientScript = lazy(() => fs.readFileSync(packageFile('dist/reload.js'), 'utf8'));

const asAscii = (json: string) => json.replace(/[\u0080-\uffff]/g, unicodeEscape);

/** The URL is absolute, as a page may have a `<base>`. */
export const scriptTag = (origin: string, version: PageVersion): string =>
  `<script defer src="${origin}${SCRIPT_PATH}" nonce="${version.run}" ` +
  `data-version="${escapeHtml(asAscii(JSON.stringify(version)))}"></script>`;
