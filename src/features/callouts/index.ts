import { onOff } from '../../config/schema.js';
import {
  colonBody,
  colonBodyOrRest,
  colonFence,
  indentedBody,
  slashBody,
  slashFence,
} from '../../markup/containers.js';
import { type Part, type Passage, startOf } from '../../markup/passage.js';
import { LINE_START } from '../../markup/syntax.js';
import type { BodyHost, SyntaxRule } from '../../render/body-host.js';
import type { Feature } from '../feature.js';

/** GitHub's five kinds, each with the names that other generators have for it. */
const KINDS = {
  note: 'note info abstract summary tldr todo seealso quote cite details secondary',
  tip: 'tip hint success check done',
  important: 'important question help faq example',
  warning: 'warning attention',
  caution: 'caution danger error bug failure fail missing',
};
const KIND_OF = new Map(Object.entries(KINDS).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind])));

interface Callout {
  name: string;
  /** Markdown. An empty one is not shown. */
  title: string | undefined;
  folding: 'open' | 'closed' | undefined;
  body: string;
  end: number;
}

function rewrite(found: RegExpExecArray, passage: Passage<BodyHost>, { name, title, folding, body, end }: Callout) {
  const classes = `markdown-alert markdown-alert-${KIND_OF.get(name.toLowerCase()) ?? 'note'}`;
  const [box, head] = folding ? ['details', 'summary'] : ['div', 'p'];
  const parts: Part[] = [{ html: `<${box} class="${classes}"${folding === 'open' ? ' open' : ''}>` }];
  if (title !== '' || folding) {
    const text = title || name[0]!.toUpperCase() + name.slice(1).toLowerCase();
    const markdown = passage.inner(text).expand();
    parts.push(
      { html: `<${head} class="markdown-alert-title">` },
      { markdown, isBlock: false },
      { html: `</${head}>` },
    );
  }
  return passage.replace(startOf(found), end, [...parts, ...passage.enclosing('', body, `</${box}>`)]);
}

const fenced: SyntaxRule = {
  signs: [':::'],
  pattern: colonFence('(?!code-group|tabs(?![\\w-]))[a-z][\\w-]*'),
  read(found, passage) {
    const { name = '', rest = '' } = found.groups!;
    const isKnown = KIND_OF.has(name.toLowerCase());
    const held = (isKnown ? colonBodyOrRest : colonBody)(found, passage);
    if (!held) return undefined;
    // VitePress has containers that only switch its own handling off.
    if (/^(raw|v-pre)$/.test(name)) {
      return passage.replace(startOf(found), held.end, passage.enclosing('', held.body, ''));
    }
    const [, words = '', options = ''] = /^(.*?)(\{(?:open|[.#][^{}]*|\w+=[^{}]*)\})?$/.exec(rest.trim())!;
    const title = (/^\[(.*)\]$/.exec(words.trim())?.[1] ?? words.trim()) || /title="([^"]*)"/.exec(options)?.[1];
    const folding = name.toLowerCase() === 'details' ? (/\bopen\b/.test(options) ? 'open' : 'closed') : undefined;
    return rewrite(found, passage, { name, title, folding, ...held });
  },
};

const indented: SyntaxRule = {
  signs: ['!!!', '???'],
  pattern: new RegExp(
    `${LINE_START}(?<mark>!!!|\\?\\?\\?\\+?) ?(?<name>[a-z][\\w-]*)(?: +[\\w-]+)*(?: +"(?<title>.*)")?[ \\t]*$`,
    'gim',
  ),
  read(found, passage) {
    const { mark, name = '', title } = found.groups!;
    const held = indentedBody(found, passage);
    // Someone may just be shouting.
    if (!held.body.trim() && title === undefined && !KIND_OF.has(name)) return undefined;
    const folding = mark === '!!!' ? undefined : mark === '???' ? 'closed' : 'open';
    return rewrite(found, passage, { name, title, folding, ...held });
  },
};

const slashed: SyntaxRule = {
  signs: ['///'],
  pattern: slashFence('(?!tab(?![\\w-]))[a-z][\\w-]*'),
  read(found, passage) {
    const { name = '', title } = found.groups!;
    const held = slashBody(found, passage);
    if (!held) return undefined;
    if (/^(html|define|([a-z]+-)?caption)$/.test(name)) {
      const opening = name.endsWith('caption') ? '<div class="caption">' : '<div>';
      return passage.replace(startOf(found), held.end, passage.enclosing(opening, held.body, '</div>'));
    }
    const folding = name === 'details' ? (/\bopen: *true/i.test(held.options) ? 'open' : 'closed') : undefined;
    const kind = /\btype: *["']?([a-z][\w-]*)/i.exec(held.options)?.[1] ?? name;
    return rewrite(found, passage, { name: kind, title, folding, ...held });
  },
};

/** Plugins of MkDocs turn such a line into the docs of some Python code. Only the name can be shown here. */
const apiReference: SyntaxRule = {
  signs: ['::: '],
  pattern: /^::: +([a-z_][\w-]*(?:\.\w+)+|[a-z_][\w-]*(?=[ \t]*\n +(?:options|handler|:\w+):))[ \t]*$/gim,
  read(found, passage) {
    const hint = 'Pubmap does not read Python. Write the text here, or have a script make it.';
    passage.warn(found, 'markdown', `only the name is shown of "${found[1]}", not its docs`, { hint });
    return passage.replace(found.index, indentedBody(found, passage).end, [
      { html: `<p><code>${found[1]}</code></p>` },
    ]);
  },
};

/** The callouts of VitePress, Docusaurus and MkDocs, each as GitHub's alert. */
export const callouts: Feature = {
  config: { markdown: { callouts: onOff } },
  markdown: {
    key: 'callouts',
    rules: [fenced, indented, slashed, apiReference],
    hint: {
      name: 'callouts',
      signs: [':::', '!!!', '???'],
      pattern: new RegExp(`^ {0,3}(?::{3,}|!!!|\\?\\?\\?\\+?) ?(?:${[...KIND_OF.keys()].join('|')})\\b`, 'im'),
    },
  },
};
