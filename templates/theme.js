// Conveniences only: every page works without this file.
{
  const all = (selector) => [...document.querySelectorAll(selector)];
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  // Not every browser lets a keyboard reach what scrolls.
  for (const box of all('.prose :is(pre, pre > code, table, .katex-display, .diagram > div)')) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }

  for (const box of all('.task-list-item input')) box.ariaLabel = box.checked ? 'Done' : 'To do';

  for (const heading of all('.prose :is(h2, h3, h4)[id]:not(.sr-only)')) {
    heading.append(make('a', { className: 'anchor', href: `#${heading.id}`, tabIndex: -1, ariaHidden: 'true' }));
  }

  for (const code of navigator.clipboard ? all('.prose pre > code') : []) {
    const button = make('button', { type: 'button', className: 'copy', ariaLabel: 'Copy the code' });
    button.onclick = async () => {
      await navigator.clipboard.writeText(code.textContent.trimEnd());
      button.classList.add('done');
      setTimeout(() => button.classList.remove('done'), 1500);
    };
    code.after(button);
  }

  const [here] = all('.sidebar [aria-current=page]');
  if (here) here.closest('nav').scrollTop = here.offsetTop - innerHeight / 2;

  const entries = all('.toc a').map((link) => [link, document.getElementById(link.getAttribute('href').slice(1))]);
  const markSection = () => {
    const current = entries.findLast(([, heading]) => heading?.getBoundingClientRect().top < 120);
    for (const entry of entries) entry[0].ariaCurrent = entry === current ? 'true' : null;
  };
  addEventListener('scroll', markSection);
}
