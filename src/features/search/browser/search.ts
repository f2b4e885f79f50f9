// The search box. The partial `theme/search` imports this when the box first has the focus.

import { IndexReader } from './index-reader.js';
import { PageReader, type Passage, type Result } from './results.js';

const PAUSE_MS = 120;
const BEFORE_MATCH = 40;
const SNIPPET = 170;
const IME_KEY_CODE = 229;

function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...children: (Node | string)[]) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** Part of a passage as text nodes, with its matches marked. */
function marked({ text, marks }: Passage, from = 0, to = text.length): (Node | string)[] {
  const ranges: [number, number][] = [];
  for (const { start, end } of marks.filter((mark) => mark.start >= from && mark.start < to)) {
    const last = ranges.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else ranges.push([start, end]);
  }
  const nodes = ranges.flatMap(([start, end], at) => [
    text.slice(ranges[at - 1]?.[1] ?? from, start),
    make('mark', '', text.slice(start, end)),
  ]);
  return [...nodes, text.slice(ranges.at(-1)?.[1] ?? from, to)];
}

function snippetOf(passage: Passage): (Node | string)[] {
  const { text, focus } = passage;
  /** At a space if one is near, and never within a surrogate pair. */
  const cutNear = (at: number) => {
    if (at <= 0 || at >= text.length) return Math.min(Math.max(at, 0), text.length);
    const space = text.slice(at, at + 20).indexOf(' ');
    return space === -1 ? at + Number(/[\udc00-\udfff]/.test(text[at]!)) : at + space;
  };
  const from = cutNear(focus - BEFORE_MATCH);
  const to = cutNear(from + SNIPPET);
  return [from > 0 ? '…' : '', ...marked(passage, from, to), to < text.length ? ' …' : ''];
}

function itemOf({ url, title, heading, text }: Result): HTMLElement {
  const name = make('span', 'search-title', ...marked(title), ...(heading ? [' › ', ...marked(heading)] : []));
  const link = make('a', '', name, ' ', make('span', 'search-snippet', ...snippetOf(text)));
  const { pathname, hash, origin } = new URL(url);
  link.href = origin === location.origin && !pathname.startsWith('//') ? pathname + hash : url;
  return make('li', '', link);
}

export function start(box: HTMLElement): void {
  const words = box.dataset;
  const input = box.querySelector('input')!;
  const panel = box.querySelector<HTMLElement>('[data-search-results]')!;
  const status = box.querySelector<HTMLElement>('[role=status]')!;
  const list = make('ol', '');
  const summary = make('p', '');
  const more = make('button', '', words.more ?? '');
  more.type = 'button';
  summary.ariaHidden = 'true';
  panel.append(summary, list, more);
  document.head.append(Object.assign(make('link', ''), { rel: 'stylesheet', href: words.style }));

  const newReader = () => new PageReader(new IndexReader(new URL(words.index!, import.meta.url)));
  let reader = newReader();
  /** Counts the changes to the query, so that a slow answer to an earlier one is dropped. */
  let turn = 0;
  let timer: number | undefined;
  let answered = Promise.resolve();
  let showMore: (() => Promise<void>) | undefined;

  const say = (text = '') => (status.textContent = summary.textContent = text);
  const open = () => (panel.hidden = !summary.textContent || !box.contains(document.activeElement));
  const close = () => (panel.hidden = true);

  async function attempt(own: number, work: () => Promise<void>): Promise<void> {
    panel.ariaBusy = 'true';
    try {
      await work();
    } catch {
      // The files may be of two deploys, so the next query starts afresh.
      reader = newReader();
      if (own !== turn) return;
      list.replaceChildren();
      more.hidden = true;
      say(words.failed);
    }
    if (own !== turn) return;
    panel.ariaBusy = null;
    open();
  }

  function search(): void {
    clearTimeout(timer);
    timer = undefined;
    const own = ++turn;
    answered = attempt(own, async () => {
      const query = input.value;
      const found = await reader.index.find(query);
      const { candidates } = found;
      const show = async (isFirst: boolean) => {
        if (own !== turn) return;
        const items = (await reader.next(found)).map(itemOf);
        if (own !== turn) return;
        if (isFirst) list.replaceChildren();
        list.append(...items);
        if (!isFirst) (items[0]?.querySelector('a') ?? input).focus();
        more.hidden = candidates.length === 0;
        const count = list.children.length + candidates.length;
        say(count > 0 ? words.found?.replace('#', String(count)) : query.trim() && words.none);
      };
      await show(true);
      if (own === turn) showMore = () => attempt(own, () => show(false));
    });
  }

  input.addEventListener('input', () => {
    turn++;
    panel.ariaBusy = 'true';
    clearTimeout(timer);
    timer = setTimeout(search, PAUSE_MS);
  });
  input.addEventListener('focus', open);
  input.addEventListener('click', open);
  more.addEventListener('click', () => panel.ariaBusy || showMore?.());
  list.addEventListener('click', close);
  // Safari gives no focus to a link that is clicked, so the loss of focus alone does not close the panel.
  box.addEventListener('focusout', ({ relatedTarget }) => {
    if (relatedTarget && !box.contains(relatedTarget as Node)) close();
  });
  document.addEventListener('pointerdown', ({ target }) => box.contains(target as Node) || close());
  box.addEventListener('keydown', async (event) => {
    const { key, target, isComposing } = event;
    // Safari ends a composition before the Enter that confirms it, which only its key code tells apart.
    if (isComposing || event.keyCode === IME_KEY_CODE) return;
    if (key === 'Escape' && !panel.hidden) {
      event.preventDefault();
      input.focus();
      close();
    } else if (key === 'ArrowDown' || key === 'ArrowUp') {
      event.preventDefault();
      open();
      const stops = [input, ...panel.querySelectorAll<HTMLElement>('a, button:not([hidden])')];
      stops.at((stops.indexOf(target as HTMLElement) + (key === 'ArrowDown' ? 1 : -1)) % stops.length)!.focus();
    } else if (key === 'Enter' && target === input) {
      event.preventDefault();
      if (timer !== undefined) search();
      const own = turn;
      await answered;
      if (own === turn) list.querySelector('a')?.click();
    }
  });
  if (input.value) search();
}
