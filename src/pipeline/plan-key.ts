import { portablePath } from '../config/paths.js';
import type { Site } from '../site/site.js';
import type { Snapshot } from '../site/snapshot.js';
import { digest } from '../text/digest.js';

/**
 * A digest of a snapshot, less the clock and the bodies of its files. Routing is a function of no more than this, so
 * under an equal key every question has the answer that it had, unless it is about a body or the clock.
 */
export function planKey(
  { settings, sources, templates, data, failedData, expansions, drafts, codeDigest }: Snapshot,
  site: Site,
): string {
  const { dir, roots, timezone, markdown, redirects } = settings;
  const relative = (path: string) => portablePath(dir, path);
  const portableRoots = roots.map((root) => ({
    ...root,
    source: relative(root.source),
    output: relative(root.output),
  }));
  const config = [
    portableRoots,
    settings.site,
    timezone,
    markdown,
    redirects,
    relative(settings.manifest),
    drafts,
    codeDigest,
  ];
  const templateDigests = Array.from(templates.values(), (template) => template.name + template.digest);
  const files = sources.map(({ id, root, outline, sha256, facts, broken, committed = '' }) => {
    const isNamedByContent = roots[root]!.fingerprint.length > 0 && (facts.form === 'asset' || facts.form === 'css');
    return `${id}\0${isNamedByContent ? sha256 : outline}${broken ? '!' : ''}${committed}`;
  });
  // Liquid in front matter may read the clock.
  const filled = Array.from(expansions.values(), (pages) => pages.map(({ matter }) => matter));
  // Symlinks among the outputs decide which generated files have room.
  return digest(
    JSON.stringify([config, templateDigests, data, failedData, filled, site.routes.size]) + files.join('\0'),
  );
}
