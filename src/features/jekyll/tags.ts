import { posix } from 'node:path';
import {
  type Context,
  type Liquid,
  type Parser,
  Tag,
  type TagToken,
  type Template as Node,
  type Token,
  type TopLevelToken,
  toValueSync,
  Value,
} from 'liquidjs';
import { type Details, fail } from '../../diagnostics/diagnostic.js';
import { LIMITS } from '../../diagnostics/limits.js';
import { positionAt } from '../../diagnostics/position.js';
import { originOf } from '../../render/liquid/errors.js';
import { stringOf } from '../../render/liquid/html.js';
import { runNodes } from '../../render/liquid/run-nodes.js';
import { tooDeep } from '../../render/liquid/tags.js';
import { decodeText } from '../../text/decode.js';
import { escapeHtml } from '../../text/escape.js';
import { fieldsOf, textOf } from './config.js';
import { operand } from './lax.js';
import { JEKYLL_QUESTIONS as ASK } from './questions.js';
import { highlighted } from './rouge.js';
import type { Runner } from './runner.js';
import { seoTags } from './seo.js';

const PARAMETER = /([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\[^])*)"|'((?:[^'\\]|\\[^])*)'|([\w.[\]'"-]+))/g;

export function placeOf({ file, input, begin }: Token): Details {
  const origin = originOf(file);
  return origin ? { file: origin.label, line: positionAt(input, begin).line + origin.firstLine - 1 } : {};
}

/** Adds the tags of Jekyll and of its usual plugins. */
export function registerJekyllTags(liquid: Liquid, runner: Runner): void {
  const values = new Map<string, Value>();
  function valueOf(written: string, context: Context): unknown {
    if (!values.has(written)) values.set(written, new Value(operand(written), liquid));
    return toValueSync(values.get(written)!.value(context));
  }
  const filled = (text: string, context: Context) =>
    text.includes('{{') ? runNodes(runner.templates.parse(text, ''), context).trim() : text;
  const parametersOf = (markup: string, context: Context): Record<string, unknown> =>
    Object.fromEntries(
      Array.from(markup.matchAll(PARAMETER), ([, name, double, single, variable]) => [
        name,
        double?.replaceAll('\\"', '"') ?? single?.replaceAll("\\'", "'") ?? valueOf(variable!, context),
      ]),
    );
  const simple = (name: string, print: (markup: string, context: Context, token: TagToken) => string) =>
    liquid.registerTag(
      name,
      class extends Tag {
        render(context: Context): string {
          return print(this.token.args.trim(), context, this.token);
        }
      },
    );

  let depth = 0;
  const including = (name: string, find: (file: string, token: TagToken) => Node[] | undefined) =>
    simple(name, (markup, context, token) => {
      const [written = ''] = /^(?:\{\{[^]*?\}\}|\S)*/.exec(markup)!;
      const nodes = find(filled(written, context), token);
      // The missing file would have ended its line, and the tag has taken the line break after it.
      if (!nodes) return token.trimRight ? '\n' : '';
      context.push({ include: parametersOf(markup.slice(written.length), context) });
      try {
        if (++depth > LIMITS.templateDepth) tooDeep();
        return runNodes(nodes, context);
      } finally {
        depth--;
        context.pop();
      }
    });
  for (const name of ['include', 'include_cached']) {
    including(name, (file, token) => {
      const found = runner.templates.find('includes', file);
      if (found) return found.nodes;
      const [message, hint] = [`there is no include named "${file}"`, `Create _includes/${file}.`];
      if (!runner.lacksTheme) fail('template', message, { hint });
      return void runner.warn(`${message}, which may be the theme's`, { ...placeOf(token), hint });
    });
  }
  including('include_relative', (file) => {
    const source = runner.ask(ASK.body, runner.subject.id);
    const path = posix.join(source ? posix.dirname(runner.context.site.label(source)) : '.', file);
    const bytes = runner.job.readFile(path);
    if (!bytes) {
      fail('template', `there is no file "${path}" to include`, { hint: "The path is relative to the page's file." });
    }
    return runner.templates.parse(decodeText(bytes), path);
  });

  const linking = (name: string, keyOf: (written: string) => string, hint: string) =>
    simple(name, (markup, context, { input, begin }) => {
      const written = filled(markup, context).replace(/^\//, '');
      const url = runner.ask(ASK.link, keyOf(written), runner.root.name);
      if (url === undefined) fail('template', `"${name}" finds nothing at "${written}"`, { hint });
      // Sites that were written for Jekyll 3 put the base in front themselves.
      return /(baseurl|github\.url)\s*-?\}\}\/?$/.test(input.slice(Math.max(0, begin - 30), begin))
        ? url
        : runner.relativeUrl(url);
    });
  linking('link', (path) => path, 'Give the path of a published file, from the top of the source.');
  linking(
    'post_url',
    (name) => `post:${name.replace('_posts/', '')}`,
    "Give a published post's file name, without its ending.",
  );

  simple('seo', (markup, context) => seoTags(runner, context, !/title\s*=\s*false/i.test(markup)));
  simple('feed_meta', () => {
    const url = runner.absoluteUrl(textOf(fieldsOf(runner.setting('feed')).path) ?? 'feed.xml');
    const title = textOf(runner.setting('title') ?? runner.setting('name'));
    return `<link type="application/atom+xml" rel="alternate" href="${escapeHtml(url)}"${title ? ` title="${escapeHtml(title)}"` : ''} />`;
  });
  simple('gist', (markup, context) => {
    const [id, file] = markup
      .split(/\s+/)
      .map((word) =>
        stringOf(valueOf(word, context) === undefined || /^\d/.test(word) ? word : valueOf(word, context)),
      );
    const query = file ? `?file=${encodeURIComponent(file)}` : '';
    return `<script src="https://gist.github.com/${escapeHtml(id!)}.js${query}"> </script>`;
  });
  simple('avatar', (markup, context) => {
    const { user = filled(/^(?:\{\{.*?\}\}|\S)*/.exec(markup)![0], context), size: wanted } = parametersOf(
      markup,
      context,
    );
    const [name, size] = [escapeHtml(stringOf(user).replace('@', '')), Number(wanted) || 40];
    const urlAt = (scale: number) => `https://avatars.githubusercontent.com/${name}?v=3&amp;s=${size * scale}`;
    const sizes = [1, 2, 3, 4].map((scale) => `${urlAt(scale)} ${scale}x`).join(', ');
    return `<img class="avatar${size < 48 ? ' avatar-small' : ''}" src="${urlAt(1)}" alt="${name}" srcset="${sizes}" width="${size}" height="${size}" />`;
  });
  simple('unknown_tag', (name, _, token) => {
    const hint = 'Pubmap runs no Ruby plugins. An include can often do the same.';
    if (!name.startsWith('end')) {
      runner.warn(`the tag "${name}" is unknown, and is left out`, { ...placeOf(token), hint });
    }
    return '';
  });

  liquid.registerTag(
    'highlight',
    class extends Tag {
      readonly #nodes: Node[] = [];

      constructor(token: TagToken, rest: TopLevelToken[], engine: Liquid, parser: Parser) {
        super(token, rest, engine);
        const stream = parser.parseStream(rest);
        stream
          .on('tag:endhighlight', () => stream.stop())
          .on('template', (node: Node) => this.#nodes.push(node))
          .on('end', () => fail('template', '"highlight" is never closed', { hint: 'End it with {% endhighlight %}.' }))
          .start();
      }

      render(context: Context): string {
        const [language = 'text', ...options] = this.token.args.trim().split(/\s+/);
        const code = runNodes(this.#nodes, context).replace(/^\n+|\n+$/g, '');
        const colours = runner.root.config.markdown?.highlight ?? runner.job.settings.markdown.highlight;
        return highlighted(code, language.toLowerCase(), {
          colours,
          numbers: options.some((option) => option.startsWith('linenos')),
        });
      }
    },
  );
}
