import { portablePath } from '../config/paths.js';
import { PubmapError } from '../diagnostics/diagnostic.js';
import type { Hooks } from '../render/hooks.js';
import type { RoutingDiagnostic } from '../site/site.js';
import type { Snapshot } from '../site/snapshot.js';

/** Fills in the snapshot's `expansions`, and returns what was wrong with them. */
export async function expandEach(snapshot: Snapshot, hooks: Hooks): Promise<RoutingDiagnostic[]> {
  const patterns = snapshot.sources.filter(({ facts }) => facts.matter?.each !== undefined);
  if (patterns.length === 0) return [];
  const { Expander } = await import('../render/each.js');
  const expander = new Expander(snapshot, hooks);
  const found: RoutingDiagnostic[] = [];
  for (const { id, file, facts } of patterns) {
    const [top, name] = String(facts.matter!.each).trim().split('.');
    // Without the data nothing says which pages there are, and every list of them would come out wrong.
    if (top === 'data' && snapshot.failedData.includes(name!)) throw new PubmapError();
    const label = portablePath(snapshot.settings.dir, file);
    const expansions = expander.expand(facts.matter!, (faults, key) => {
      for (const fault of faults) found.push({ ...fault, file: label, keys: [key] });
    });
    snapshot.expansions.set(id, expansions);
  }
  return found;
}
