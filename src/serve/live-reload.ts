import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import * as v from 'valibot';
import { type WebSocket, WebSocketServer } from 'ws';
import { plainPath } from './addresses.js';
import { outdatedAmong } from './outdated.js';
import type { Caller, PreviewSite } from './preview-site.js';
import type { ServerMessage, Verdict } from './protocol.js';

const MOST_MESSAGE_BYTES = 8 * 2 ** 20;

const Report = v.object({
  page: v.string(),
  version: v.object({ run: v.string(), edition: v.number(), shape: v.string() }),
  loaded: v.array(v.string()),
});

/**
 * Tells each tab of each build. The tab reports what it shows and has loaded, and hears what of that is out of date.
 * WebSockets, unlike event streams, do not count towards a browser's six connections a host.
 */
export class LiveReload {
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_MESSAGE_BYTES });
  readonly #site: PreviewSite;
  readonly #errors: () => string[];

  constructor(site: PreviewSite, errors: () => string[]) {
    this.#site = site;
    this.#errors = errors;
  }

  accept(request: IncomingMessage, socket: Duplex, head: Buffer, caller: Caller): void {
    this.#sockets.handleUpgrade(request, socket, head, (tab) => {
      tab.on('error', () => tab.terminate());
      tab.on('message', (data) => void this.#reply(tab, String(data), caller).catch(() => tab.close()));
      this.#announceTo([tab]);
    });
  }

  announce(): void {
    if (this.#sockets.clients.size > 0) this.#announceTo(this.#sockets.clients);
  }

  close(): void {
    for (const tab of this.#sockets.clients) tab.terminate();
    this.#sockets.close();
  }

  #announceTo(tabs: Iterable<WebSocket>): void {
    const message = JSON.stringify({ type: 'built', errors: this.#errors() } satisfies ServerMessage);
    for (const tab of tabs) tab.send(message);
  }

  async #reply(tab: WebSocket, message: string, caller: Caller): Promise<void> {
    const report = v.parse(Report, JSON.parse(message));
    await this.#site.settled();
    tab.send(JSON.stringify(this.#judge(report, caller)));
  }

  #judge({ page, version: shown, loaded }: v.InferOutput<typeof Report>, caller: Caller): Verdict {
    const site = this.#site;
    const { version } = site.answer(caller, { path: plainPath(page) ?? page });
    const isKnown = shown.run === site.run && site.history.remembers(shown.edition);
    if (!isKnown || version?.shape !== shown.shape) return { type: 'reload' };

    return { type: 'update', version, changed: outdatedAmong(loaded, shown.edition, site, caller) };
  }
}
