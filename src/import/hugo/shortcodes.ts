import { count, type Move, some } from '../move.js';
import { liquidOf } from './go-template.js';
import type { OldPage, OldSite } from './old-site.js';

const IN_THEME = ['details', 'figure', 'highlight', 'include', 'param', 'ref', 'relref', 'vimeo', 'youtube'];

const linkTo = (url: string, text: string) => `<p><a href="${url}">${text}</a></p>\n`;
const POST_ON_X = linkTo(
  "https://x.com/{{ args.user | default: 'i' }}/status/{{ args.id | default: args[0] }}",
  'A post on X',
);

/** Hugo's own shortcodes that need another host's script or Hugo's code. Here each is a link. */
const EMBEDS = new Map([
  ['gist', linkTo('https://gist.github.com/{{ args[0] }}/{{ args[1] }}', 'A gist by {{ args[0] }}')],
  ['instagram', linkTo('https://www.instagram.com/p/{{ args.id | default: args[0] }}/', 'A post on Instagram')],
  ['qr', '<p>{{ args.text | default: inner }}</p>\n'],
  ...['x', 'tweet', 'twitter'].map((name) => [name, POST_ON_X] as const),
]);

/** What keeps a shortcode's text on the page, going by what its Go template does with it. */
function starter(name: string, source: string | undefined): string {
  const code = source?.replace(/\{\{-?\s*\/\*[^]*?\*\/\s*-?\}\}/g, '');
  // What a template never prints was hidden.
  if (
    name === 'comment' ||
    (code &&
      /\.Inner\b/.test(code) &&
      !/<|\.Inner\s*(\||-?\}\})|partial|Scratch|Store|markdownify|RenderString|[hH]ighlight/.test(code))
  ) {
    return '';
  }
  const isCode =
    /mermaid|chart|katex|^math|^code/.test(name) || /\b(transform\.)?[hH]ighlight [$.(]|Remarshal/.test(code ?? '');
  if (isCode && !/markdownify|RenderString/.test(code ?? '')) {
    return '{% if inner != blank %}<pre><code>{{ inner | strip | escape }}</code></pre>{% endif %}\n';
  }
  const shows =
    code === undefined ? /im(g|age)|figure|photo/.test(name) : code.includes('<img') && code.includes('"src"');
  const picture = '{% if args.src %}<img src="{{ args.src }}" alt="{{ args.alt }}">{% endif %}';
  return `${shows ? picture : ''}{{ inner | markdownify }}\n`;
}

/** Writes a template for each shortcode that the pages use and the theme lacks. */
export function moveShortcodes(site: OldSite, pages: OldPage[], move: Move): void {
  const calls = pages.flatMap(({ body }) => [...body.matchAll(/\{\{[<%]\s*(\w[\w.-]*(?:\/\w[\w.-]*)*)/g)]);
  const found: Record<'translated' | 'started' | 'linked' | 'replaced', string[]> = {
    translated: [],
    started: [],
    linked: [],
    replaced: [],
  };
  for (const name of [...new Set(calls.map((call) => call[1]!))].sort()) {
    const files = ['_shortcodes', 'shortcodes'].flatMap((folder) =>
      ['html', 'md'].map((type) => `${folder}/${name}.${type}`),
    );
    const source = site.layout(...files);
    const liquid = source === undefined ? undefined : liquidOf(source);
    const add = (list: string[], text: string) => {
      list.push(name);
      move.addTemplate(`shortcodes/${name}.liquid`, text);
    };
    if (liquid !== undefined) add(found.translated, liquid);
    else if (IN_THEME.includes(name)) found.replaced.push(...(source === undefined ? [] : [name]));
    else if (EMBEDS.has(name)) add(found.linked, EMBEDS.get(name)!);
    else {
      const origin = files.map((file) => site.layouts.get(file)).find(Boolean) ?? `the shortcode "${name}"`;
      add(found.started, `{%- comment %} Stands in for ${origin}. {% endcomment -%}\n${starter(name, source)}`);
    }
  }
  const folder = `${move.folder}/templates/shortcodes`;
  const { translated, started, linked, replaced } = found;
  if (translated.length > 0) {
    move.carry(`${count(translated.length, 'shortcode')}, now in Liquid: ${translated.join(', ')}`);
  }
  if (started.length > 0) {
    move.leave(
      `The Go code of ${count(started.length, 'shortcode')}: ${started.join(', ')}`,
      `Each has a starter in ${folder} that keeps its inner text. Finish them in Liquid.`,
    );
  }
  if (linked.length > 0) {
    move.leave(`The embeds of ${some(linked)}`, `They are links now. To embed them, edit their files in ${folder}.`);
  }
  if (replaced.length > 0) {
    move.leave(`Your own versions of ${some(replaced)}`, `Pubmap’s are used. To change one, write it in ${folder}.`);
  }
}
