import { orNothing } from '../../runtime/or-nothing.js';
import { type PageVersion, type ServerMessage, SOCKET_PATH } from '../protocol.js';
import { hideErrors, showErrors } from './overlay.js';
import { trackResources } from './resources.js';
import { swapStylesheets } from './stylesheets.js';

const RECONNECT_MS = 500;
const RELOAD_MS = 1000;

/** Keeps one tab current; live-reload.ts is the other end. `served` is the page's version, as JSON. */
function follow(served: string): void {
  let version = JSON.parse(served) as PageVersion;
  let socket: WebSocket;
  let [isBusy, isDue, wasGreeted] = [false, false, false];
  // A service worker may answer a reload with the same old page, which must not go on for ever.
  let isStuck = orNothing(() => sessionStorage.pubmapReloaded) === served;
  // The path that was loaded. `location` may differ, since a script can change it through the History API.
  const page = new URL(performance.getEntriesByType('navigation')[0]?.name || location.href).pathname;
  // Each newly loaded resource triggers a check, as its file may have changed during the download.
  const loaded = trackResources(check);

  function check(): void {
    isDue = true;
    if (isBusy || socket.readyState !== WebSocket.OPEN) return;
    isBusy = true;
    isDue = false;
    socket.send(JSON.stringify({ page, version, loaded: [...loaded.keys()] }));
  }

  function resume(): void {
    isBusy = false;
    if (isDue) check();
  }

  function reload(): void {
    // oxlint-disable-next-line no-console -- the browser's console
    if (isStuck) return console.warn('Pubmap: this page is out of date, but a service worker or a cache keeps it.');
    orNothing(() => (sessionStorage.pubmapReloaded = served));
    location.reload();
  }

  async function receive(message: ServerMessage): Promise<void> {
    if (message.type === 'built') {
      // The server sends this message on connecting too. Only a later one means a new build.
      if (wasGreeted) isStuck = false;
      wasGreeted = true;
      showErrors(message.errors);
      check();
    } else if (message.type === 'update' && (await swapStylesheets(version, message, loaded))) {
      version = message.version;
      resume();
    } else {
      reload();
      // The page may cancel the reload in `beforeunload`, and checks must then go on.
      setTimeout(resume, RELOAD_MS);
    }
  }

  function connect(): void {
    socket = new WebSocket(`ws://${location.host}${SOCKET_PATH}`);
    socket.onclose = () => setTimeout(connect, RECONNECT_MS);
    socket.onopen = () => (isBusy = false);
    socket.onmessage = ({ data }) => receive(JSON.parse(data));
  }

  addEventListener('keydown', (event) => event.key === 'Escape' && hideErrors());
  connect();
}

// A page that swaps in another page's markup runs this script again.
const RUNNING = Symbol.for('pubmap');
if (!(RUNNING in window)) {
  Object.assign(window, { [RUNNING]: true });
  follow(document.currentScript!.dataset.version!);
}
