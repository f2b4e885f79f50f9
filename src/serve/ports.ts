import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { fail } from '../diagnostics/diagnostic.js';
import { messageOf, systemCode } from '../diagnostics/thrown.js';

const LAST_PORT = 65_535;
const MAX_TRIES = 100;

export interface Handlers {
  request(request: IncomingMessage, response: ServerResponse): void;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
}

interface Listener {
  server: Server;
  port: number;
  /** The host that it serves, or last served. */
  host?: string;
}

/** A port for each host. None closes before the end, so open tabs stay connected through any change of the config. */
export class Ports {
  readonly #listeners: Listener[] = [];
  readonly #address: string;
  readonly #first: number;
  readonly #handlers: Handlers;

  /** With `first` 0, the system picks each port. */
  constructor(address: string, first: number, handlers: Handlers) {
    this.#address = address;
    this.#first = first;
    this.#handlers = handlers;
  }

  get first(): number {
    return this.#listeners[0]!.port;
  }

  portOf = (host: string): number | undefined => this.#listeners.find((listener) => listener.host === host)?.port;

  hostAt = (port: number): string | undefined => this.#listeners.find((listener) => listener.port === port)?.host;

  /** Gives each host a port. A new host reuses a removed host's port, as it is most often that host renamed. */
  async assign(hosts: readonly string[]): Promise<void> {
    if (this.#listeners.length === 0) await this.#open();
    for (const host of hosts) {
      if (this.portOf(host) !== undefined) continue;
      const vacant = this.#listeners.find((listener) => !hosts.includes(listener.host ?? ''));
      (vacant ?? (await this.#open())).host = host;
    }
  }

  async close(): Promise<void> {
    const closed = this.#listeners.map(({ server }) => once(server.close(), 'close'));
    for (const { server } of this.#listeners) server.closeAllConnections();
    await Promise.all(closed);
  }

  async #open(): Promise<Listener> {
    const last = this.#listeners.at(-1);
    const from = last && this.#first !== 0 ? Math.min(last.port + 1, LAST_PORT) : this.#first;
    for (let port = from; ; port++) {
      const server = createServer(this.#handlers.request).on('upgrade', this.#handlers.upgrade);
      try {
        await once(server.listen(port, this.#address), 'listening');
      } catch (thrown) {
        const canGoOn = port !== 0 && port < LAST_PORT && port - from < MAX_TRIES;
        // Windows reports EACCES for the ports that it reserves.
        const isTaken = systemCode(thrown) === 'EADDRINUSE' || (systemCode(thrown) === 'EACCES' && port >= 1024);
        if (isTaken && canGoOn) continue;
        refuse(thrown, this.#address, from, port);
      }
      const listener = { server, port: (server.address() as AddressInfo).port };
      this.#listeners.push(listener);
      return listener;
    }
  }
}

function refuse(thrown: unknown, address: string, from: number, port: number): never {
  const code = systemCode(thrown);
  if (code === 'EADDRINUSE' || code === 'EACCES') {
    const cause = code === 'EACCES' ? `port ${port} needs privileges` : `no port from ${from} to ${port} is free`;
    fail('cannot-listen', `cannot serve: ${cause}`, { hint: 'Choose another with --port, or any with --port 0.' });
  }
  fail('cannot-listen', `cannot serve at "${address}": ${messageOf(thrown)}`, {
    hint: 'Give --host an address of this machine, or 0.0.0.0 for all of them.',
  });
}
