import type { LinkUse } from './css-links.js';

/** How links are written in a stretch of HTML. `urls` has spaces between them. */
export type SlotSyntax =
  'url' | 'urls' | 'srcset' | 'css' | 'refresh' | 'html' | 'script' | 'import-map' | 'speculation';

export interface LinkAttribute {
  syntax: SlotSyntax;
  /** The elements on which it holds links, if not all. */
  tags?: readonly string[];
  /** What its value must match to be taken for links. */
  only?: RegExp;
  use?: LinkUse;
}

const each = (names: string, attribute: LinkAttribute) => names.split(' ').map((name) => [name, attribute] as const);

// No standard defines the attributes of lazy loaders, and other scripts keep ids, colours and code in them.
const PATH = /^(?:\.{0,2}\/[^\s{}<>]*|[^\s{}<>()?#]+\.[a-z][a-z\d]{1,4}(?:[?#]\S*)?)$/i;

/** Those of the HTML standard, its obsolete ones that browsers still follow, SVG's, and those of lazy loaders. */
export const LINK_ATTRIBUTES = new Map<string, LinkAttribute>([
  ...each('href src poster xlink:href', { syntax: 'url' }),
  ...each('srcset imagesrcset data-srcset data-lazy-srcset', { syntax: 'srcset' }),
  ['style', { syntax: 'css' }],
  ['action', { syntax: 'url', tags: ['form'] }],
  ['formaction', { syntax: 'url', tags: ['button', 'input'] }],
  ['cite', { syntax: 'url', tags: ['blockquote', 'q', 'del', 'ins'], only: /^\s*\S+\s*$/ }],
  ['data', { syntax: 'url', tags: ['object'] }],
  ['ping', { syntax: 'urls', tags: ['a', 'area'] }],
  ['srcdoc', { syntax: 'html', tags: ['iframe'] }],
  ['itemid', { syntax: 'url', use: { role: 'optional' } }],
  ['background', { syntax: 'url', tags: ['body', 'table', 'thead', 'tbody', 'tfoot', 'tr', 'td', 'th'] }],
  ['longdesc', { syntax: 'url', tags: ['img', 'iframe', 'frame'], only: /^\s*\S+\s*$/ }],
  ['manifest', { syntax: 'url', tags: ['html'] }],
  ...each('fill stroke filter mask clip-path cursor marker-start marker-mid marker-end', {
    syntax: 'css',
    only: /url\(/i,
  }),
  ...each('data-src data-lazy-src data-original data-poster data-bg data-background data-background-image', {
    syntax: 'url',
    only: PATH,
  }),
]);

const URL_META = new RegExp(
  `^(?:${[
    'og:(?:url|(?:image|video|audio)(?::url|:secure_url)?)',
    'twitter:(?:url|image(?::src)?|player(?::stream)?)',
    'msapplication-(?:tileimage|config|starturl|\\w+logo)',
    'citation_\\w+_url|thumbnail|image|logo|url|(?:thumbnail|content|embed)url',
  ].join('|')})$`,
  'i',
);

/** How the `content` of a `meta` element holds a link, if it does. `attribute` gives the element's others. */
export function metaSyntax(attribute: (name: string) => string | undefined): SlotSyntax | undefined {
  if (attribute('http-equiv')?.toLowerCase() === 'refresh') return 'refresh';
  const name = attribute('property') ?? attribute('name') ?? attribute('itemprop');
  // "none" turns msapplication-config off.
  return name && URL_META.test(name) && attribute('content') !== 'none' ? 'url' : undefined;
}

/** By the `type` of a `script` element. A classic script is left unread. */
export const SCRIPT_SYNTAXES = new Map<string, SlotSyntax>([
  ['module', 'script'],
  ['importmap', 'import-map'],
  ['speculationrules', 'speculation'],
]);
