import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { diagnosticsOf, systemCode } from '../diagnostics/thrown.js';
import { type ReadRequest, readSource } from '../sources/read.js';
import type { SourceContent } from '../sources/source.js';

export type Reading = { content?: SourceContent | undefined } | { faults: Diagnostic[] } | { vanished: true };

export async function readBatch(requests: readonly ReadRequest[], signal?: AbortSignal): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const request of requests) {
    try {
      readings.push({ content: await readSource(request, signal) });
    } catch (thrown) {
      readings.push(readingOfFault(thrown));
    }
  }
  return readings;
}

export const readingOfFault = (thrown: unknown): Reading =>
  ['ENOENT', 'ENOTDIR'].includes(systemCode(thrown) ?? '') ? { vanished: true } : { faults: diagnosticsOf(thrown) };
