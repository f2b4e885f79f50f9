import { colonBodyOrRest, colonFence, indentedBody, slashBody, slashFence } from '../../markup/containers.js';
import { type Part, type Passage, startOf } from '../../markup/passage.js';
import { closingTag } from '../../markup/raw-text.js';
import { dedent, LINE_START } from '../../markup/syntax.js';
import type { BodyHost, SyntaxRule } from '../../render/body-host.js';
import { escapeHtml } from '../../text/escape.js';

interface Tab {
  label: Part;
  body: string;
  isDefault?: boolean;
}

function group(passage: Passage<BodyHost>, start: number, end: number, tabs: Tab[]) {
  const panels = tabs.flatMap(({ label, body, isDefault }): Part[] => [
    { html: `<div class="tab"${isDefault ? ' data-default' : ''}><p class="tab-label">` },
    label,
    ...passage.enclosing('</p>', body, '</div>'),
  ]);
  return passage.replace(start, end, [{ html: '<div class="tab-group">' }, ...panels, { html: '</div>' }]);
}

const MKDOCS_TAB = `${LINE_START}===(?<flags>[+!]*) +"(?<label>.*)"[ \\t]*$`;

const mkdocs: SyntaxRule = {
  signs: ['==='],
  pattern: new RegExp(MKDOCS_TAB, 'gm'),
  read(found, passage) {
    const [gap, next] = [/(?:\n[ \t>]*(?=\n))*\n/y, new RegExp(MKDOCS_TAB, 'my')];
    const prefix = passage.continuation(found.index);
    const tabs: Tab[] = [];
    for (let line = found; ;) {
      const { body, end } = indentedBody(line, passage);
      const { label = '', flags = '' } = line.groups!;
      tabs.push({
        label: { markdown: passage.inner(label).expand(), isBlock: false },
        body,
        isDefault: flags.includes('+'),
      });
      gap.lastIndex = end;
      next.lastIndex = end + (gap.exec(passage.text)?.[0].length ?? 0);
      const following = next.exec(passage.text);
      if (following?.groups!.prefix !== prefix || following.groups!.flags!.includes('!')) {
        return group(passage, startOf(found), end, tabs);
      }
      line = following;
    }
  },
};

const SLASHED_TAB = slashFence('tab');

const slashed: SyntaxRule = {
  signs: ['///'],
  pattern: SLASHED_TAB,
  read(found, passage) {
    const [gap, next] = [/(?:\n[ \t>]*(?=\n))*\n/y, new RegExp(SLASHED_TAB.source, 'imy')];
    const tabs: Tab[] = [];
    let end = 0;
    for (let line: RegExpExecArray | null = found; line && line.groups!.prefix === found.groups!.prefix;) {
      const held = slashBody(line, passage);
      if (!held || (tabs.length > 0 && /\bnew: *true/i.test(held.options))) break;
      const label = { markdown: passage.inner(line.groups!.title ?? 'Tab').expand(), isBlock: false };
      tabs.push({ label, body: held.body, isDefault: /\bselect: *true/i.test(held.options) });
      gap.lastIndex = end = held.end;
      next.lastIndex = end + (gap.exec(passage.text)?.[0].length ?? 0);
      line = next.exec(passage.text);
    }
    return tabs.length > 0 ? group(passage, startOf(found), end, tabs) : undefined;
  },
};

const CODE_START =
  /^ {0,3}(?<fence>`{3,}|~{3,}|<<<)[ \t]*(?<name>[^\s[{]*)(?<options>[^[\n]*)(?:\[(?<label>.*)\])?(?<rest>.*)$/;

/** Each code block or imported file starts a tab. Other text goes with the one before it. */
function codeTabs(body: string): Tab[] {
  const tabs: Tab[] = [];
  let [open, before] = ['', ''];
  for (const line of body.split('\n')) {
    const { fence, name = '', options, label, rest } = (open ? undefined : CODE_START.exec(line))?.groups ?? {};
    if (fence) {
      const html = escapeHtml(label ?? (name.replace(/^.*\/|[#:].*$/g, '') || 'Code'));
      const first = `${fence}${fence === '<<<' ? ' ' : ''}${name}${options}${rest}`;
      tabs.push({ label: { html }, body: (tabs.length === 0 ? before : '') + first });
      open = fence === '<<<' ? '' : fence;
      continue;
    }
    if (open && line.trim().startsWith(open) && /^[`~]+$/.test(line.trim())) open = '';
    if (tabs.length > 0) tabs.at(-1)!.body += `\n${line}`;
    else before += `${line}\n`;
  }
  return tabs;
}

const vitepress: SyntaxRule = {
  signs: ['code-group'],
  pattern: colonFence('code-group'),
  read(found, passage) {
    const { body, end } = colonBodyOrRest(found, passage);
    const tabs = codeTabs(body);
    if (tabs.length > 0) return group(passage, startOf(found), end, tabs);
    return passage.replace(startOf(found), end, passage.enclosing('', body, ''));
  },
};

/** As VitePress's tabs plugin has it. A label's line has one sign fewer than the fence has colons, so groups can nest. */
const labelled: SyntaxRule = {
  signs: [':tabs', ': tabs'],
  pattern: colonFence('tabs'),
  read(found, passage) {
    const { body, end } = colonBodyOrRest(found, passage);
    const { regions } = passage.inner(body);
    const marker = new RegExp(`^ {0,3}={${/:{3,}/.exec(found[0])![0].length - 1}} +(.+)$`, 'gm');
    const lines = [...body.matchAll(marker)].filter(({ index }) => !regions.codeAt(index));
    if (lines.length === 0) return passage.replace(startOf(found), end, passage.enclosing('', body, ''));
    const tabs = lines.map(({ 0: line, 1: label = '', index }, at): Tab => ({
      label: { markdown: passage.inner(label.trim()).expand(), isBlock: false },
      body: (at === 0 ? body.slice(0, index) : '') + body.slice(index + line.length, lines[at + 1]?.index),
    }));
    return group(passage, startOf(found), end, tabs);
  },
};

/** In JSX a value may be in braces, two deep in a list of objects. */
const PROPS = `(?:"[^"]*"|'[^']*'|\\{(?:[^{}]|\\{[^{}]*\\})*\\}|[^<>"'{])*`;
const propOf = (props: string, name: string) =>
  new RegExp(`\\b${name}\\s*[=:]\\s*\\{?\\s*(["'\`])(.*?)\\1`).exec(props)?.[2];

const docusaurus: SyntaxRule = {
  signs: ['<Tabs'],
  pattern: new RegExp(`${LINE_START}<Tabs(?=[\\s>])(?<props>${PROPS})>`, 'gm'),
  read(found, passage) {
    const { props = '' } = found.groups!;
    const [closing, end] = closingTag(passage.text, 'Tabs', startOf(found)) ?? [];
    if (!end) {
      passage.chargeSearch();
      return void passage.warn(found, 'markdown', '<Tabs> is never closed', { hint: 'End it with </Tabs>.' });
    }
    const inner = passage.between(found.index + found[0].length, closing!, found.index);
    const listed = new Map(
      (props.match(/\{[^{}]*\}/g) ?? []).map((item) => [propOf(item, 'value'), propOf(item, 'label')]),
    );
    const items = new RegExp(`<TabItem(?=[\\s>])(${PROPS})>`, 'g');
    const tabs: Tab[] = [];
    for (let item; (item = items.exec(inner));) {
      const [bodyEnd, itemEnd] = closingTag(inner, 'TabItem', item.index) ?? [inner.length, inner.length];
      const value = propOf(item[1]!, 'value');
      tabs.push({
        label: { html: escapeHtml(propOf(item[1]!, 'label') ?? listed.get(value) ?? value ?? 'Tab') },
        body: dedent(inner.slice(items.lastIndex, bodyEnd)),
        isDefault:
          /\sdefault(?:\s|$)/.test(item[1]!) || (value !== undefined && value === propOf(props, 'defaultValue')),
      });
      items.lastIndex = itemEnd;
    }
    return tabs.length > 0 ? group(passage, startOf(found), end, tabs) : undefined;
  },
};

const docusaurusImports: SyntaxRule = {
  signs: ['@theme/Tab'],
  pattern: /^import (?:Tabs|TabItem) from ["']@theme\/(?:Tabs|TabItem)["'];?[ \t]*$/gm,
  read: () => ({ text: '' }),
};

export const TAB_RULES = [mkdocs, slashed, vitepress, labelled, docusaurus, docusaurusImports];
