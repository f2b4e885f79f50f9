import type { RootConfig } from '../config/types.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { diagnosticsOf, systemCode } from '../diagnostics/thrown.js';
import { inLockstep } from '../runtime/lockstep.js';
import { conventionsOf } from '../sources/conventions.js';
import { isReadAsText, readAsset, type ReadContent, type ReadRequest, readText, readUnder } from '../sources/read.js';
import type { SourceFile } from '../sources/source.js';
import { FEATURES, FRONT_MATTER_KEYS } from './features.js';

export type Reading = { content?: ReadContent | undefined } | { faults: Diagnostic[] } | { vanished: true };

export const hasPageExtension = ({ pageExtensions }: RootConfig, path: string): boolean =>
  pageExtensions.some((ending) => path.toLowerCase().endsWith(`.${ending}`));

export function requestFor({ file, path }: SourceFile, root: RootConfig, size: number, known?: string): ReadRequest {
  const conventions = conventionsOf(FEATURES, root)?.name;
  if (conventions) return { file, size, render: false, known, under: { conventions, path } };
  return {
    file,
    size,
    render: root.render,
    known,
    isMarkdown: hasPageExtension(root, path),
    isLoose: root.looseFrontMatter,
    encoding: root.encoding,
  };
}

export async function readBatch(requests: readonly ReadRequest[], signal?: AbortSignal): Promise<Reading[]> {
  const readings = new Map<ReadRequest, Reading>();
  for (const request of requests) {
    if (!request.under) continue;
    const { conventions } = FEATURES.find((feature) => feature.conventions?.name === request.under!.conventions)!;
    try {
      const content = readUnder(conventions!, request);
      if (content) readings.set(request, { content });
    } catch (thrown) {
      readings.set(request, readingOfFault(thrown));
    }
  }
  const texts = requests.filter((request) => !readings.has(request) && isReadAsText(request));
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
