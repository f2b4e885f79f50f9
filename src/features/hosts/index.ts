import * as v from 'valibot';
import { warning } from '../../diagnostics/diagnostic.js';
import { Uri } from '../../location/index.js';
import type { Root } from '../../site/root.js';
import { textRoute } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import type { Feature } from '../feature.js';
import { headersFile } from './headers-file.js';
import { checkCloudflareLimits } from './limits.js';
import { redirectsFile } from './redirects-file.js';
import type { RulesRequest } from './rules.js';

/** The files that a root's `host` reads its settings from. */
export const hosts: Feature = {
  config: { root: { host: v.optional(v.picklist(['netlify', 'cloudflare', 'github'])) }, routingOnly: true },
  route: { hosting: routeHostFiles },
  checkOutputs: checkCloudflareLimits,
};

function routeHostFiles(site: Site): void {
  const served = new Set<string>();
  for (const root of site.roots.toSorted((a, b) => a.url.length - b.url.length)) {
    const { host } = root.config;
    if (!host || served.has(root.host)) continue;
    const warn = (message: string, hint: string) =>
      void site.diagnostics.push({ ...warning('host', message, { file: site.configLabel, hint }), keys: ['host'] });
    const top = site.roots.find(({ url }) => url === root.host);
    if (host === 'github') routeGithubFiles(site, top ?? root);
    else if (top) routeRules(site, top, host, warn);
    else {
      warn(
        `${host} reads _redirects and _headers only at ${root.host}, and no root is there`,
        `Add a root for ${root.host}, even with an empty source, whose output holds that of "${root.name}".`,
      );
    }
    if (top) served.add(root.host);
  }
}

function routeGithubFiles(site: Site, root: Root): void {
  site.addText(root, '.nojekyll', '');
  // A project's site below a path takes its domain from the owner's site.
  const domain = root.url === root.host ? Uri.parse(root.url).host : undefined;
  if (domain && !domain.endsWith('.github.io')) site.addText(root, 'CNAME', `${domain}\n`);
}

function routeRules(site: Site, top: Root, host: RulesRequest['host'], warn: RulesRequest['warn']): void {
  const routes = [...site.routes.values()].filter(
    ({ root, path }) => root.host === top.host && path !== '_redirects' && path !== '_headers',
  );
  const tops = site.roots.filter(({ url }) => url === top.url).map((root) => site.in(root));
  for (const [path, write] of [['_redirects', redirectsFile] as const, ['_headers', headersFile] as const]) {
    const own = tops.map(({ byOutput }) => byOutput.get(path)).find(Boolean);
    const authors = own?.source?.facts.text;
    if (own && authors === undefined) {
      warn(
        `${path} is made by a template, so Pubmap adds no rules to it`,
        'Make it a plain file to have the two merged.',
      );
      continue;
    }
    const text = write({ host, routes, authors: authors ?? '', warn });
    if (text === undefined) continue;
    if (!own) site.addText(top, path, text);
    else site.replace(textRoute(own.root, path, text, { source: own.source, origin: undefined }));
  }

  if (
    host === 'cloudflare' &&
    !tops.some(({ byOutput }) => byOutput.has('404.html')) &&
    routes.some(({ kind }) => kind === 'page')
  ) {
    warn('with no 404.html, Cloudflare Pages answers every wrong URL with the home page', 'Add a page called 404.md.');
  }
  for (const { path, source } of host === 'netlify' ? routes : []) {
    if (!/[#?]/.test(path)) continue;
    const details = { file: source && site.label(source), hint: 'Rename it, or give it a "slug" or "permalink".' };
    site.diagnostics.push(warning('host', `Netlify refuses "${path}", as its name holds "#" or "?"`, details));
  }
}
