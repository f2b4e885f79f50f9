import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import fs from 'fs-extra';
import { type Diagnostic, isError } from '../diagnostics/diagnostic.js';
import { diagnosticsOf, messageOf } from '../diagnostics/thrown.js';
import { Uri } from '../location/index.js';
import { packageFile } from '../runtime/installation.js';
import { lazy } from '../runtime/libraries.js';
import type { Watcher } from '../watch/types.js';
import { hostOf, isWildcard, allowedHostname, decodePath, urlHostname } from './addresses.js';
import type { Reply } from './replies.js';
import { LiveReload } from './live-reload.js';
import { Ports } from './ports.js';
import { type Caller, PreviewSite } from './preview-site.js';
import { SCRIPT_PATH, SOCKET_PATH } from './protocol.js';
import { textReply, send } from './send.js';

const MAX_SHOWN_ERRORS = 50;

/** The bundle of browser/reload.ts. */
const clientScript = lazy(() => fs.readFileSync(packageFile('dist/reload.js'), 'utf8'));

export interface PreviewOptions {
  /** The address to listen at. */
  address: string;
  /** The first port to try. With 0, the system picks each. */
  port: number;
  /** Formats a message for the browser's error overlay. */
  format(diagnostic: Diagnostic): string;
  /** Called when a change of the config has changed `addresses`. */
  onAddressChange(): void;
  onError(diagnostics: Diagnostic[]): void;
}

/** Serves what a watcher builds. */
export class Preview {
  readonly #options: PreviewOptions;
  readonly #watcher: Watcher;
  readonly #site: PreviewSite;
  readonly #reload: LiveReload;

  private constructor(watcher: Watcher, options: PreviewOptions) {
    this.#watcher = watcher;
    this.#options = options;
    const ports = new Ports(options.address, options.port, {
      request: (request, response) => void this.#respond(request, response),
      upgrade: (request, socket, head) => this.#upgrade(request, socket, head),
    });
    this.#site = new PreviewSite(watcher, ports);
    this.#reload = new LiveReload(this.#site, () => this.#errors());
  }

  static async start(watcher: Watcher, options: PreviewOptions): Promise<Preview> {
    const preview = new Preview(watcher, options);
    watcher.on('build', preview.#onBuild);
    try {
      await preview.#site.followConfig();
    } catch (thrown) {
      await preview.close();
      throw thrown;
    }
    return preview;
  }

  get firstPort(): number {
    return this.#site.ports.first;
  }

  /** Each root's local URL. Until a config has loaded there is one address, with no root. */
  get addresses(): { local: string; url?: string }[] {
    const { address } = this.#options;
    const { rootUrls, ports } = this.#site;
    const at = (port = ports.first) => `http://${isWildcard(address) ? '127.0.0.1' : urlHostname(address)}:${port}`;
    if (rootUrls.length === 0) return [{ local: `${at()}/` }];
    return rootUrls.map((url) => ({ url, local: at(ports.portOf(hostOf(url))) + Uri.parse(url).path }));
  }

  async close(): Promise<void> {
    this.#watcher.off('build', this.#onBuild);
    await this.#site.portsSettled();
    this.#reload.close();
    await this.#site.ports.close();
  }

  readonly #onBuild = (): void => {
    void this.#site
      .followConfig()
      .then((hasChanged) => hasChanged && this.#options.onAddressChange())
      .catch((thrown: unknown) => this.#options.onError(diagnosticsOf(thrown)))
      .then(() => this.#reload.announce());
  };

  #errors(): string[] {
    const errors = this.#watcher.result?.diagnostics.filter(isError) ?? [];
    const shown = errors.slice(0, MAX_SHOWN_ERRORS).map(this.#options.format);
    const more = errors.length - shown.length;
    return more > 0 ? [...shown, `The terminal shows ${more} more.`] : shown;
  }

  #callerOf({ headers: { host }, socket }: IncomingMessage): Caller | undefined {
    const name = allowedHostname(host, this.#options.address);
    return name === undefined ? undefined : { name, authority: host!.toLowerCase(), port: socket.localPort! };
  }

  async #respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      await send(request, response, await this.#replyTo(request));
    } catch (thrown) {
      // Most often the browser has gone away in the middle of a file.
      if (response.headersSent) response.destroy();
      else await send(request, response, textReply(500, `Pubmap cannot serve this: ${messageOf(thrown)}`));
    }
  }

  async #replyTo(request: IncomingMessage): Promise<Reply> {
    const { method, url = '', headers } = request;
    const caller = this.#callerOf(request);
    if (!caller) return textReply(403, 'The preview does not answer to this host name. Use the address it printed.');
    if (method !== 'GET' && method !== 'HEAD') {
      return textReply(405, 'A static site takes only GET and HEAD.', { allow: 'GET, HEAD' });
    }
    const [, written = '', query] = /^([^?]*)(?:\?(.*))?$/s.exec(url)!;
    const path = decodePath(written);
    if (path === undefined) return textReply(400, 'The path is malformed.');
    if (path === SCRIPT_PATH) {
      return textReply(200, clientScript(), { 'content-type': 'text/javascript; charset=utf-8' });
    }
    return this.#site.replyOrRebuild(caller, { path, query, isFetched: headers['sec-fetch-dest'] === 'empty' });
  }

  /** Any web page may open a WebSocket to any address, and this one sends source excerpts, so the origin must match. */
  #upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on('error', () => socket.destroy());
    const caller = this.#callerOf(request);
    if (caller && request.url === SOCKET_PATH && request.headers.origin === `http://${caller.authority}`) {
      this.#reload.accept(request, socket, head, caller);
    } else {
      socket.end('HTTP/1.1 403 Forbidden\r\nconnection: close\r\ncontent-length: 0\r\n\r\n', () => socket.destroy());
    }
  }
}
