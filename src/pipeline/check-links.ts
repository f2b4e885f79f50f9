import { type Details, type Diagnostic, tidy, warning } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { nearest } from '../diagnostics/nearest.js';
import { Uri } from '../location/index.js';
import type { RenderContext } from '../render/context.js';
import { hasId, type PendingFragment } from '../render/job.js';
import { placesInSource } from '../render/places.js';
import type { Route } from '../site/route.js';
import { integrityChecker } from './check-integrity.js';
import type { BuildState } from './state.js';

/** The warnings of every job, run or skipped, and one for each missing fragment and each wrong `integrity`. */
export function linkWarnings(context: RenderContext, state: BuildState, routes: readonly Route[]): Diagnostic[] {
  const found: Diagnostic[] = [];
  const notes: Diagnostic[] = [];
  const idSets = new Map<string, Set<string>>();
  const rightIntegrity = integrityChecker();
  for (const route of routes) {
    const { diagnostics = [], fragments = [] } = state.outputs.get(route.id)!;
    for (const diagnostic of diagnostics) (diagnostic.severity === 'note' ? notes : found).push(diagnostic);
    let broken = 0;
    for (const pending of fragments) {
      const target = state.outputs.get(pending.target);
      if (!target) continue;
      if (pending.integrity !== undefined) {
        const file = context.site.routes.get(pending.target);
        const right = file && rightIntegrity(file, pending.integrity);
        if (right) found.push(...wrongIntegrity(context, route, pending, right));
        continue;
      }
      let ids = idSets.get(pending.target);
      if (!ids) idSets.set(pending.target, (ids = new Set((target.exports?.ids as string | undefined)?.split('\n'))));
      if (hasId(ids, pending.link)) continue;
      const file = route.source && context.site.label(route.source);
      if (++broken <= LIMITS.locatedLinks) found.push(...brokenFragment(context, route, pending, ids));
      else found.push(...brokenFragment(context, route, { ...pending, places: [{ file }] }, []));
    }
  }
  return found.concat(joinNotes(notes));
}

/** One note for the whole site for each message, at its first place. */
function joinNotes(notes: Diagnostic[]): Diagnostic[] {
  const joined = new Map<string, { first: Diagnostic; files: Set<string | undefined> }>();
  for (const found of tidy(notes)) {
    if (!joined.has(found.message)) joined.set(found.message, { first: found, files: new Set() });
    joined.get(found.message)!.files.add(found.file);
  }
  return [...joined.values()].map(({ first, files: { size } }) => ({
    ...first,
    message: `${first.message} (in ${size} ${size === 1 ? 'file' : 'files'})`,
  }));
}

function wrongIntegrity(context: RenderContext, route: Route, pending: PendingFragment, right: string) {
  const { link, integrity, places = placesIn(context, route, integrity!) } = pending;
  const message = `"${link}" does not match its integrity hash, so browsers will refuse it`;
  const hint = `As published, with any links rewritten, the file has "${right}". Write that, or remove the hash.`;
  return places.map((place) => warning('integrity', message, { ...place, hint }));
}

function brokenFragment(
  context: RenderContext,
  route: Route,
  { target, link, places }: PendingFragment,
  ids: Iterable<string>,
) {
  const [path, ...rest] = link.trim().split('#');
  const fragment = Uri.decode(rest.join('#'));
  const near = nearest(fragment, ids);
  const hint =
    near === undefined ? 'Link to the id of a heading or another element.' : `Did you mean "${path}#${near}"?`;
  const message = `no "#${fragment}" in ${target === route.id ? 'this page' : `"${path}"`}`;
  return (places ?? placesIn(context, route, link)).map((place) =>
    warning('broken-fragment', message, { ...place, hint }),
  );
}

function placesIn({ site, bodies }: RenderContext, { source }: Route, link: string): Details[] {
  const file = site.label(source!);
  try {
    const places = placesInSource(source!, file, bodies.read(source!), link);
    return places.length > 0 ? places : [{ file }];
  } catch {
    return [{ file }];
  }
}
