import { posix } from 'node:path';
import { Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import type { Site } from '../../site/site.js';
import { findTemplate } from '../../sources/templates.js';

const NOT_RUN = /\{%-?\s*(?:(comment|raw)\b[^]*?(?:\{%-?\s*end\1\s*-?%\}|$)|#[^]*?(?:%\}|$))/g;
const LIQUID_TAG = /(\{%-?\s*liquid\b)([^]*?)(?=%\}|$)/g;
const COMMENT_LINES = /^[ \t]*(?:#.*|comment\b[^]*?(?:^[ \t]*endcomment\b|(?![^])))/gm;
const NAMED_TEMPLATE = /(?:\b(?:render|include|layout)\s+|^layout:\s*|=\s*(?=["']))["']?([^\s"'%]+)/gm;
const NAMED_ASSET = /(["'])([^"'\n]+)\1\s*\|\s*asset_url/g;

/** A template less its comments and `raw` blocks. Liquid in an HTML comment does run. */
const whatRuns = (text: string) =>
  text
    .replace(NOT_RUN, ' ')
    .replace(LIQUID_TAG, (_, tag: string, lines: string) => tag + lines.replace(COMMENT_LINES, ''));

/**
 * The names that the root's layouts and their partials pass to `asset_url`. Locations are fixed before any template
 * runs, so this goes by the names that templates spell out.
 */
export function assetNames(site: Site, root: Root): string[] {
  const { templates } = site.snapshot;
  const layouts = new Set<string | false | undefined>();
  for (const route of site.in(root).byOutput.values()) if (route instanceof Page) layouts.add(route.matter.layout);
  const reached = new Set(
    [...layouts].flatMap((name) =>
      name === false ? [] : (findTemplate(templates, name ?? 'page') ?? findTemplate(templates, 'page') ?? []),
    ),
  );
  // Any page may call a template in this folder.
  for (const template of templates.values()) if (template.name.startsWith('shortcodes/')) reached.add(template);
  const names: string[] = [];
  for (const { name: from, text } of reached) {
    const code = whatRuns(text);
    for (const [, , name] of code.matchAll(NAMED_ASSET)) names.push(name!);
    for (const [, name] of code.matchAll(NAMED_TEMPLATE)) {
      const found = findTemplate(templates, name!.startsWith('.') ? posix.join(posix.dirname(from), name!) : name!);
      if (found) reached.add(found);
    }
  }
  return names;
}
