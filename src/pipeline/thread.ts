import { Worker } from 'node:worker_threads';
import type { Reply, Request } from './worker.js';

/** One worker thread, and the tasks that it owes an answer. It starts sooner than a pool library loads. */
export class Thread {
  readonly #worker: Worker;
  readonly #owed = new Map<number, { resolve(value: unknown): void; reject(thrown: unknown): void }>();
  #sent = 0;
  #death: Error | undefined;

  constructor(file: string) {
    // Flags such as --input-type are for the script that was started, and would stop a worker.
    this.#worker = new Worker(file, { execArgv: [] });
    this.#worker.on('message', (reply: Reply) => {
      const waiting = this.#owed.get(reply.id);
      this.#owed.delete(reply.id);
      if ('thrown' in reply) waiting?.reject(reply.thrown);
      else waiting?.resolve(reply.value);
    });
    this.#worker.on('error', (thrown) => this.#fail(thrown));
    this.#worker.on('exit', (status) => this.#fail(new Error(`it exited with the status ${status}`)));
  }

  /** How many tasks it has. One that has died takes no more. */
  get load(): number {
    return this.#death ? Infinity : this.#owed.size;
  }

  run(name: Request['name'], input: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#death) throw this.#death;
      const id = this.#sent++;
      this.#worker.postMessage({ id, name, input } satisfies Request, []);
      this.#owed.set(id, { resolve, reject });
    });
  }

  stop(): Promise<unknown> {
    return this.#worker.terminate();
  }

  #fail(thrown: Error): void {
    this.#death ??= thrown;
    for (const { reject } of this.#owed.values()) reject(thrown);
    this.#owed.clear();
  }
}
