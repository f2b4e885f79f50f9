// Styles go through the CSSOM and text is never parsed, so every Content-Security-Policy allows the overlay and no
// message can turn into markup.

let overlay: HTMLElement | undefined;
let shownText: string | undefined;

function element(name: string, style: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(name);
  made.style.cssText = style;
  made.append(...children);
  return made;
}

export const hideErrors = (): void => overlay?.remove();

/** Shows the build's errors over the page, or removes the overlay if there are none. */
export function showErrors(errors: string[]): void {
  const text = errors.join('\n\n');
  if (text === shownText && overlay?.isConnected) return;
  shownText = text;
  hideErrors();
  if (errors.length === 0) return;
  const close = element('button', 'float: right; font: inherit; cursor: pointer', 'Close (Esc)');
  close.onclick = hideErrors;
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
