// Conveniences only: every page works without this file.
{
  const all = (selector) => [...document.querySelectorAll(selector)];
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const root = document.documentElement;
  const words = {
    copy: 'Copy',
    copied: 'Copied',
    copyCode: 'Copy the code',
    done: 'Done',
    toDo: 'To do',
    morePages: 'More pages',
    ...JSON.parse(document.currentScript?.dataset.words ?? '{}'),
  };
  // A browser may refuse its storage.
  const ifAllowed = (work) => {
    try {
      return work();
    } catch {
      return undefined;
    }
  };

  // Not every browser lets a keyboard reach what scrolls.
  for (const box of all('.prose :is(pre, pre > code, table, .katex-display, .diagram > div)')) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }

  for (const box of all('.task-list-item input')) box.ariaLabel = box.checked ? words.done : words.toDo;

  for (const heading of all('.prose :is(h2, h3, h4)[id]:not(.sr-only)')) {
    heading.append(make('a', { className: 'anchor', href: `#${heading.id}`, tabIndex: -1, ariaHidden: 'true' }));
  }

  for (const code of navigator.clipboard ? all('.prose pre > code') : []) {
    const button = make('button', { type: 'button', className: 'copy', ariaLabel: words.copyCode });
    const label = (isDone) => {
      button.classList.toggle('done', isDone);
      button.dataset.text = isDone ? words.copied : words.copy;
    };
    label(false);
    button.onclick = async () => {
      await navigator.clipboard.writeText(code.textContent.trimEnd());
      label(true);
      setTimeout(label, 1500, false);
    };
    code.after(button);
  }

  for (const link of all('.sidebar [aria-label="More pages"]')) link.ariaLabel = words.morePages;

  // A group starts open, unless the menu is long and the page is elsewhere, or the reader has folded it.
  const isLong = all('.sidebar a').length > 20;
  for (const list of all('.sidebar li > ul')) {
    const group = list.parentNode;
    const { href, textContent, ariaCurrent } = group.querySelector('a');
    const key = `fold ${href} ${textContent}`;
    const button = make('button', { type: 'button', className: 'fold', ariaLabel: textContent });
    button.ariaExpanded = ariaCurrent ? true : (ifAllowed(() => sessionStorage.getItem(key)) ?? !isLong);
    button.onclick = () => {
      button.ariaExpanded = button.ariaExpanded === 'false';
      ifAllowed(() => sessionStorage.setItem(key, button.ariaExpanded));
    };
    group.prepend(button);
  }

  const [here] = all('.sidebar [aria-current=page]');
  if (here) here.closest('nav').scrollTop = here.getBoundingClientRect().top - innerHeight / 2;

  for (const list of all('.languages')) {
    addEventListener('click', ({ target }) => (list.open &&= list.contains(target)));
    list.onkeydown = ({ key }) => {
      if (key !== 'Escape') return;
      list.open = false;
      list.firstElementChild.focus();
    };
  }

  for (const button of all('.scheme')) {
    const system = matchMedia('(prefers-color-scheme: dark)');
    const ofSystem = () => (system.matches ? 'dark' : 'light');
    // A diagram has its dark colours in a media query, which knows only the system's setting.
    const darkRules = all('.diagram svg style')
      .flatMap(({ sheet }) => [...(sheet?.cssRules ?? [])])
      .filter(({ media }) => media?.mediaText.includes('dark'));
    const show = (chosen) => {
      root.dataset.scheme = chosen;
      const scheme = chosen || ofSystem();
      button.ariaPressed = scheme === 'dark';
      for (const { media } of darkRules) media.mediaText = scheme === 'dark' ? 'all' : 'not all';
      for (const { style } of all('.diagram > div > svg')) style.colorScheme = scheme;
    };
    button.onclick = () => {
      const scheme = button.ariaPressed === 'true' ? 'light' : 'dark';
      // Going back to the system's setting follows it again.
      show(scheme === ofSystem() ? '' : scheme);
      ifAllowed(() => localStorage.setItem('scheme', root.dataset.scheme));
    };
    system.onchange = () => show(root.dataset.scheme);
    show(ifAllowed(() => localStorage.getItem('scheme')) ?? '');
  }

  const entries = all('.toc a').map((link) => [link, document.getElementById(link.getAttribute('href').slice(1))]);
  const markSection = () => {
    const topOf = ([, heading]) => heading?.getBoundingClientRect().top;
    // The last headings never reach the top. At the end, the one that was asked for counts, or else the last.
    const isAtEnd = scrollY > 0 && scrollY + innerHeight > root.scrollHeight - 2;
    const asked = isAtEnd && entries.find((entry) => entry[0].hash === location.hash && topOf(entry) > 0);
    const current = asked || entries.findLast((entry) => topOf(entry) < (isAtEnd ? innerHeight : 120));
    for (const entry of entries) entry[0].ariaCurrent = entry === current ? 'true' : null;
  };
  for (const type of ['scroll', 'hashchange', 'load']) addEventListener(type, markSection);
}
