import { escapeHtml, unicodeEscape } from '../text/escape.js';

// No site publishes a name like this one.
export const SCRIPT_PATH = '/.pubmap/reload.js';
export const SOCKET_PATH = '/.pubmap/socket';

/** What a tab knows of the page that it shows. */
export interface PageVersion {
  run: string;
  edition: number;
  shape: string;
  sheets: string[];
}

const asAscii = (json: string) => json.replace(/[\u0080-\uffff]/g, unicodeEscape);

/** The URL is absolute, as a page may have a `<base>`. */
export const scriptTag = (origin: string, version: PageVersion): string =>
  `<script defer src="${origin}${SCRIPT_PATH}" nonce="${version.run}" ` +
  `data-version="${escapeHtml(asAscii(JSON.stringify(version)))}"></script>`;

/**
 * Runs in each tab; live-reload.ts is the other end. It sets styles through the CSSOM and text through textContent,
 * which every Content-Security-Policy allows and which no message can turn into markup.
 */
export const CLIENT_SCRIPT = `(() => {
  const key = Symbol.for('pubmap');
  if (window[key]) return;
  window[key] = true;

  const served = document.currentScript.dataset.version;
  let version = JSON.parse(served);
  let socket, overlay, shownErrors, isBusy, isDue;
  // The link elements that were swapped in, each with the href that the page gives it.
  const hrefs = new WeakMap();
  const withoutMark = (url) => url.replace(/[?&]pubmap-swap=\\d+/, '');
  const placeOf = (url) => url.replace(/[?#].*/, '');

  // From each URL that the page has loaded to what asked for it.
  const loaded = new Map();
  new PerformanceObserver((list) => {
    const known = loaded.size;
    for (const { name, initiatorType } of list.getEntries()) {
      if (name.startsWith('http://' + location.hostname)) loaded.set(placeOf(name), initiatorType);
    }
    // A file may have changed while it was on its way.
    if (loaded.size > known) check();
  }).observe({ type: 'resource', buffered: true });

  function connect() {
    socket = new WebSocket('ws://' + location.host + '${SOCKET_PATH}');
    socket.onclose = () => setTimeout(connect, 500);
    socket.onopen = () => (isBusy = false);
    socket.onmessage = async ({ data }) => {
      const message = JSON.parse(data);
      if (message.type === 'built') {
        if (shownErrors !== undefined) isStuck = false;
        showErrors(message.errors);
        check();
      } else if (message.type === 'reload' || !(await update(message))) {
        reload();
        // The page's own script may call the reload off.
        setTimeout(resume, 1000);
      } else {
        resume();
      }
    };
  }

  function resume() {
    isBusy = false;
    if (isDue) check();
  }

  // A service worker may answer a reload with the same old page, which must not go on for ever.
  let isStuck = false;
  try {
    isStuck = sessionStorage.pubmapReloaded === served;
  } catch {}

  function reload() {
    if (isStuck) return console.warn('Pubmap: this page is out of date, but a service worker or a cache keeps it.');
    try {
      sessionStorage.pubmapReloaded = served;
    } catch {}
    location.reload();
  }

  // A script may have changed the address since, without loading anything.
  const page = new URL(performance.getEntriesByType('navigation')[0]?.name || location.href).pathname;

  function check() {
    isDue = true;
    if (isBusy || socket.readyState !== WebSocket.OPEN) return;
    isBusy = true;
    isDue = false;
    socket.send(JSON.stringify({ page, version, loaded: [...loaded.keys()] }));
  }

  // Gives false if swapping stylesheets cannot bring the page up to date.
  async function update({ version: next, changed }) {
    const renamed = new Map(version.sheets.map((href, index) => [href, next.sheets[index]]));
    const isRenamed = [...renamed].some(([from, to]) => from !== to);
    const links = [...document.querySelectorAll('link[rel~="stylesheet" i][href]')];
    const linked = new Set(links.map((link) => placeOf(link.href)));
    const inlineImports = [...document.querySelectorAll('style')].some((style) => /@import/i.test(style.textContent));
    let isEdited = false;
    for (const { url, isCss, isGone } of changed) {
      const isFromCss = loaded.get(url) === 'css';
      if (isGone && (isRenamed || changed.some((other) => other.isCss)) && (isFromCss || /\\.css$/i.test(url))) {
        // A fingerprinted file's old name.
        loaded.delete(url);
      } else if (isCss && (linked.has(url) || (isFromCss && !inlineImports))) {
        isEdited = true;
      } else {
        return false;
      }
    }
    const swaps = links.map((link) => {
      const href = hrefs.get(link) ?? link.getAttribute('href');
      const nextHref = renamed.get(href) ?? href;
      const isLocal = link.href.startsWith('http://' + location.hostname);
      return nextHref !== href || (isEdited && isLocal) ? swap(link, nextHref, isEdited && next.edition) : undefined;
    });
    await Promise.all(swaps);
    version = next;
    return true;
  }

  // The old sheet stays until the new one has loaded, so the page never shows unstyled and does not jump.
  function swap(link, href, mark) {
    const twin = link.cloneNode();
    const [address] = withoutMark(href).split('#');
    twin.href = mark ? address + (address.includes('?') ? '&' : '?') + 'pubmap-swap=' + mark : href;
    hrefs.set(twin, href);
    return new Promise((done) => {
      const finish = () => done(link.remove());
      twin.addEventListener('load', finish);
      twin.addEventListener('error', finish);
      // A sheet that is switched off may never load.
      setTimeout(finish, link.disabled ? 0 : 5000);
      link.after(twin);
    });
  }

  function element(name, style, ...children) {
    const made = document.createElement(name);
    made.style.cssText = style;
    made.append(...children);
    return made;
  }

  function showErrors(errors) {
    const text = errors.join('\\n\\n');
    if (text === shownErrors && overlay?.isConnected) return;
    shownErrors = text;
    overlay?.remove();
    if (errors.length === 0) return;
    const close = element('button', 'float: right; font: inherit; cursor: pointer', 'Close (Esc)');
    close.onclick = () => overlay.remove();
    const panel = element(
      'div',
      'position: fixed; inset: 0; z-index: 2147483647; overflow: auto; padding: 2rem; direction: ltr;' +
        'background: #181818f2; color: #eee; font: 14px/1.5 ui-monospace, Menlo, Consolas, monospace',
      close,
      element('h1', 'margin: 0 0 1.5rem; font-size: 1.2em; color: #ff8080', 'The build failed'),
      ...errors.map((error) => element('pre', 'margin: 0 0 1.5rem; font: inherit; white-space: pre-wrap', error)),
    );
    panel.setAttribute('role', 'alert');
    overlay = element('pubmap-overlay', 'all: initial');
    overlay.attachShadow({ mode: 'open' }).append(panel);
    document.documentElement.append(overlay);
  }

  addEventListener('keydown', (event) => event.key === 'Escape' && overlay?.remove());
  connect();
})();
`;
