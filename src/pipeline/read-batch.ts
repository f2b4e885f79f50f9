import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { diagnosticsOf, systemCode } from '../diagnostics/thrown.js';
import { inLockstep } from '../runtime/lockstep.js';
import { isReadAsText, readAsset, type ReadRequest, readText } from '../sources/read.js';
import type { SourceContent } from '../sources/source.js';
import { FRONT_MATTER_KEYS } from './features.js';

export type Reading = { content?: SourceContent | undefined } | { faults: Diagnostic[] } | { vanished: true };

export async function readBatch(requests: readonly ReadRequest[], signal?: AbortSignal): Promise<Reading[]> {
  const texts = requests.filter(isReadAsText);
  const readings = new Map<ReadRequest, Reading>();
  for (const [index, result] of inLockstep(texts, (request) => readText(request, FRONT_MATTER_KEYS)).entries()) {
    readings.set(texts[index]!, 'value' in result ? { content: result.value } : readingOfFault(result.failure));
  }
  for (const request of requests) {
    if (readings.has(request)) continue;
    readings.set(request, await readAsset(request, signal).then((content) => ({ content }), readingOfFault));
  }
  return requests.map((request) => readings.get(request)!);
}

export const readingOfFault = (thrown: unknown): Reading =>
  ['ENOENT', 'ENOTDIR'].includes(systemCode(thrown) ?? '') ? { vanished: true } : { faults: diagnosticsOf(thrown) };
