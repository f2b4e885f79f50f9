import { posix } from 'node:path';
import { Uri } from '../../location/index.js';
import { fileLinks, fileMapperOf } from '../../markup/file-links.js';
import { question } from '../../render/context.js';
import type { Producer } from '../../render/extension.js';
import { checkFile } from '../../render/link-checks.js';
import { QUESTIONS } from '../../render/questions.js';
import { findUrl, isExternal, isRooted, linkBetween, resolveRooted, splitLink } from '../../site/links.js';
import { filePath, withContentHash } from '../../site/output-path.js';
import { findOwnUrl } from '../../site/own-urls.js';
import type { Root } from '../../site/root.js';
import { Route, textRoute } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import type { Template } from '../../sources/templates.js';
import { assetNames } from './asset-names.js';

const assetsOf = new WeakMap<Root, Map<string, Route>>();

const linkingOut = new WeakSet<Site>();

/** Whether an asset has a link that routing looked up among the site's files. */
export const assetsLinkOut = (site: Site): boolean => linkingOut.has(site);

/** The route of a file on the template path, by its name there. */
export const themeAsset = question({
  name: 'asset',
  answer({ site }, name, rootName) {
    const root = site.rootNamed(rootName);
    return root && assetsOf.get(root)?.get(name);
  },
  change: (name) => `"${name}" changed`,
});

/** Routing has rewritten the links that it could. This reports the others. */
export const linkedThemeAsset: Producer = {
  produce(job) {
    const { name, text } = job.route.params as { name: string; text: string };
    job.templates.add(job.reader.ask(QUESTIONS.template, name)!);
    checkFile(job, text, name);
    return { content: text };
  },
};

/** What each link of an asset leads to: another file of the templates, or a link to write in its place. */
type Targets = Map<string, Template | string | undefined>;

/** Publishes each file on the template path that the root's layouts pass to `asset_url`, and those that it names. */
export function routeThemeAssets(site: Site, root: Root): void {
  const { templates, transformDigest } = site.snapshot;
  const found = new Map<Template, Targets>();
  const withAllNamed = (start: Template[]) => {
    const reached = new Set(start);
    for (const asset of reached) {
      if (!found.has(asset)) found.set(asset, targetsOf(site, root, asset));
      for (const target of found.get(asset)!.values()) if (typeof target === 'object') reached.add(target);
    }
    return [...reached];
  };
  // A name covers all that the file leads to, so that files may name each other in a circle.
  const pathOf = (asset: Template) => {
    const parts = withAllNamed([asset]).flatMap((each) => [
      each.text,
      ...[...found.get(each)!].flatMap(([link, target]) => (typeof target === 'string' ? [link, target] : [])),
    ]);
    return withContentHash(`assets/${posix.basename(asset.name)}`, parts.join('\0') + transformDigest);
  };
  const wanted = withAllNamed(assetNames(site, root).flatMap((name) => templates.get(name) ?? []));
  const paths = new Map(wanted.map((asset) => [asset, pathOf(asset)]));

  const assets = new Map<string, Route>();
  assetsOf.set(root, assets);
  for (const [asset, path] of paths) {
    const { name, text, label } = asset;
    const targets = found.get(asset)!;
    const spec = { kind: 'asset', immutable: true, origin: label } as const;
    const rewrite = (link: string) => {
      const target = targets.get(link);
      if (typeof target !== 'object') return target ?? link;
      return Uri.encode(posix.basename(paths.get(target)!)) + splitLink(link)!.suffix;
    };
    const params = targets.size > 0 && { name, text: fileMapperOf(name)!(text, rewrite) };
    const route = textRoute(root, path, text, params ? { ...spec, producer: 'theme-asset', params } : spec);
    site.addIfRoom(route);
    // Roots that share an output share the file.
    assets.set(name, site.rivalOf(route)!);
  }
}

function targetsOf(site: Site, root: Root, { name, text }: Template): Targets {
  // Its name has no hash yet, which makes no difference to the links from it.
  const from = new Route(root, filePath(`assets/${posix.basename(name)}`), { kind: 'asset', producer: 'text' });
  const targetOf = (link: string) => {
    if (isExternal(site.settings, link)) return undefined;
    const parts = splitLink(link);
    if (!parts) {
      const [url = ''] = link.split(/[?#]/, 1);
      const own = findOwnUrl(site, url);
      return own?.isRenamed ? own.target!.url + link.slice(url.length) : undefined;
    }
    const { path, suffix } = parts;
    if (!path) return undefined;
    const beside = !isRooted(path) && posix.join(posix.dirname(name), Uri.decode(path).normalize());
    const template = beside && !/\.(liquid|html?|md)$/i.test(beside) && site.snapshot.templates.get(beside);
    if (template) return template;
    linkingOut.add(site);
    const target = isRooted(path) ? resolveRooted(site, root, path) : findUrl(site, from.url, path);
    return target && findUrl(site, from.url, path, true) !== target ? linkBetween(from, target) + suffix : undefined;
  };
  return new Map(fileLinks(name, text).map((link) => [link, targetOf(link)]));
}
