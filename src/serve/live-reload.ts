import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import * as v from 'valibot';
import { type WebSocket, WebSocketServer } from 'ws';
import { decodePath } from './addresses.js';
import { outdatedAmong } from './outdated.js';
import type { Caller, PreviewSite } from './preview-site.js';
import type { ServerMessage, ReloadDecision } from './protocol.js';

const MAX_MESSAGE_BYTES = 8 * 2 ** 20;

const TabReport = v.object({
  page: v.string(),
  version: v.object({ serverId: v.string(), revision: v.number(), markupDigest: v.string() }),
  loaded: v.array(v.string()),
});

/**
 * Tells each tab of each build. The tab reports its page's version and loaded resources, and is told which are out of
 * date. WebSockets, unlike event streams, do not count towards a browser's limit of six connections a host.
 */
export class LiveReload {
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  readonly #site: PreviewSite;
  readonly #errors: () => string[];

  constructor(site: PreviewSite, errors: () => string[]) {
    this.#site = site;
    this.#errors = errors;
  }

  accept(request: IncomingMessage, socket: Duplex, head: Buffer, caller: Caller): void {
    this.#sockets.handleUpgrade(request, socket, head, (tab) => {
      tab.on('error', () => tab.terminate());
      tab.on('message', (data) => void this.#onReport(tab, String(data), caller).catch(() => tab.close()));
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

  async #onReport(tab: WebSocket, message: string, caller: Caller): Promise<void> {
    const report = v.parse(TabReport, JSON.parse(message));
    await this.#site.settled();
    tab.send(JSON.stringify(this.#decide(report, caller)));
  }

  #decide({ page, version: shown, loaded }: v.InferOutput<typeof TabReport>, caller: Caller): ReloadDecision {
    const site = this.#site;
    const { version } = site.replyTo(caller, { path: decodePath(page) ?? page });
    const isKnown = shown.serverId === site.serverId && site.history.remembers(shown.revision);
    if (!isKnown || version?.markupDigest !== shown.markupDigest) return { type: 'reload' };

    return { type: 'update', version, changed: outdatedAmong(loaded, shown.revision, site, caller) };
  }
}
