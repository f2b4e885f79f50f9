import { resolve } from 'node:path';
import fs from 'fs-extra';
import { type Diagnostic, warning } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/nearest.js';
import { positionOfKey } from '../diagnostics/position.js';
import { orNothing } from '../runtime/or-nothing.js';
import { Page } from '../site/page.js';
import type { RoutingDiagnostic, Site } from '../site/site.js';
import { findTemplate, type Templates } from '../sources/templates.js';
import { decodeText } from '../text/decode.js';

/** What routing found wrong, each at the line of the key that it is about. */
export function routingMessages(site: Site, templates: Templates, earlier: RoutingDiagnostic[]): Diagnostic[] {
  return [...earlier, ...site.diagnostics, ...unknownLayouts(site, templates)].map(({ keys, ...diagnostic }) => {
    if (!keys || !diagnostic.file || diagnostic.line) return diagnostic;
    const text = textWithKeys(resolve(site.settings.dir, diagnostic.file)) ?? '';
    return { ...diagnostic, ...keys.map((key) => positionOfKey(text, key)).find(Boolean) };
  });
}

const textWithKeys = (file: string) =>
  /\.(md|markdown|liquid|html|m?[jt]s)$/i.test(file) ? orNothing(() => decodeText(fs.readFileSync(file))) : undefined;

/** One warning for each name, however many pages use it. */
function unknownLayouts(site: Site, templates: Templates): RoutingDiagnostic[] {
  const users = new Map<string, Page[]>();
  for (const page of site.allPages()) {
    const { layout } = page.matter;
    if (!layout || !page.source || page.continues) continue;
    if (users.has(layout)) users.get(layout)!.push(page);
    else users.set(layout, [page]);
  }
  const names = [...templates.keys()].filter((name) => !name.includes('/')).map((name) => name.replace(/\.\w+$/, ''));
  return [...users].flatMap(([layout, [first, ...others]]) => {
    if (findTemplate(templates, layout)) return [];
    const who = others.length > 0 ? `this page and ${others.length} more use` : 'this page uses';
    const hint = didYouMean(layout, names) ?? `Create ${layout}.liquid in the template folder.`;
    const details = { file: site.label(first!.source!), hint };
    return { ...warning('unknown-layout', `no layout named "${layout}", so ${who} "page"`, details), keys: ['layout'] };
  });
}
