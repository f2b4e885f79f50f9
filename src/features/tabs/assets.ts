/** In a layer, so that a site's own rules win. The colours are the theme's, where it is used. */
export const STYLES = `@layer tabs {
  .tab-group { margin-block: 1rem; }
  .tab-label { margin-block: 1rem 0.25rem; font-weight: 600; }
  .tab-list { display: none; }
  @media screen {
    .tab-list { display: flex; overflow-x: auto; box-shadow: inset 0 -1px var(--line, #8886); }
    .tab-list button {
      padding: 0.5rem 0.875rem; border: 0; border-bottom: 2px solid transparent; outline-offset: -2px; cursor: pointer;
      background: none; color: var(--muted, inherit); font: inherit; font-size: 0.9em; font-weight: 500; white-space: nowrap;
    }
    .tab-list button[aria-selected='true'] { border-color: currentColor; color: var(--accent, inherit); }
    .tab[role='tabpanel'] > .tab-label, .tab[role='tabpanel']:not(.chosen) { display: none; }
  }
}
`;

export const SCRIPT = `for (const [number, group] of document.querySelectorAll('.tab-group').entries()) {
  const panels = [...group.children];
  const list = document.createElement('div');
  list.className = 'tab-list';
  list.setAttribute('role', 'tablist');
  const choose = (chosen) => {
    for (const [at, panel] of panels.entries()) {
      panel.classList.toggle('chosen', at === chosen);
      list.children[at].setAttribute('aria-selected', at === chosen);
      list.children[at].tabIndex = at === chosen ? 0 : -1;
    }
  };
  for (const [at, panel] of panels.entries()) {
    const tab = list.appendChild(document.createElement('button'));
    Object.assign(tab, { type: 'button', id: 'tab--' + number + '-' + at, textContent: panel.firstElementChild.textContent });
    Object.assign(panel, { id: tab.id + '-panel', tabIndex: 0 });
    tab.setAttribute('role', 'tab');
    tab.setAttribute('aria-controls', panel.id);
    panel.setAttribute('role', 'tabpanel');
    panel.setAttribute('aria-labelledby', tab.id);
    tab.onclick = () => choose(at);
    tab.onkeydown = (event) => {
      const step = getComputedStyle(list).direction === 'rtl' ? -1 : 1;
      const next = { ArrowRight: at + step, ArrowLeft: at - step, Home: 0, End: -1 }[event.key];
      if (next === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      const chosen = (next + panels.length) % panels.length;
      choose(chosen);
      list.children[chosen].focus();
    };
  }
  group.prepend(list);
  choose(Math.max(0, panels.findIndex((panel) => panel.hasAttribute('data-default'))));

  // A link may lead to a heading in a panel that is not shown.
  const reveal = () => {
    const target = document.querySelector(':target') ?? document.getElementById(location.hash.slice(1));
    const at = panels.findIndex((panel) => panel.contains(target));
    if (at === -1) return;
    choose(at);
    target.scrollIntoView();
  };
  addEventListener('hashchange', reveal);
  addEventListener('load', reveal);
}
`;
