import type { Settings } from '../config/types.js';
import { type Diagnostic, warning } from '../diagnostics/diagnostic.js';
import { joinUrl, Uri } from '../location/index.js';
import { isExternal, isRooted, linkBetween, type LinkParts, splitLink } from '../site/links.js';
import { folderUrls, ownHostTest, type OwnUrl } from '../site/own-urls.js';
import { asPage } from '../site/page.js';
import type { Route } from '../site/route.js';
import type { SiteReader } from './context.js';
import type { PartialRun } from './partial-run.js';
import { QUESTIONS } from './questions.js';

/** A link that leads nowhere. With `literal`, it stands in the output as a URL and was not looked up as a source. */
export interface BrokenLink {
  link: string;
  path: string;
  literal: boolean;
  isSourceMap?: boolean;
}

/** A link whose fragment, or else `integrity`, can be checked only when the target has been made. */
export interface PendingLink {
  /** The id of the target's route. */
  target: string;
  /** As it was written. */
  link: string;
  integrity?: string;
}

const hostTests = new WeakMap<Settings, RegExp>();

/** As `splitLink`, for a link with a host. */
function splitUrl(written: string): LinkParts {
  const [path = ''] = written.trim().split(/[?#]/, 1);
  return { ...splitLink(written.trim().slice(path.length))!, path };
}

/** Writes the links of one output, and collects those that need a message or a later check. */
export class Linker {
  readonly broken = new Map<string, BrokenLink>();
  readonly pending = new Map<string, PendingLink>();
  /** Other messages, each with the text at which it points. */
  readonly faults = new Map<string, [written: string, fault: Diagnostic]>();
  /** The ids of the routes it has linked to that are published only on demand. */
  readonly demands = new Set<string>();
  /** The Liquid body that is running, if one is. */
  running: { from: Route; text: string } | undefined;
  /** Set while a partial runs whose result other pages may reuse. */
  partialRun: PartialRun | undefined;
  /** What this linker has written, so that a link that passes through a template is not resolved twice. */
  readonly #emitted = new Map<string, Route | undefined>();
  /** Whole links from bodies and filters, which have been seen to. */
  readonly #rewritten = new Set<string>();
  readonly #reader: SiteReader;
  readonly #host: Route;
  readonly #settings: Settings;
  readonly #ownHosts: RegExp;

  constructor(reader: SiteReader, host: Route, settings: Settings) {
    if (!hostTests.has(settings)) hostTests.set(settings, ownHostTest(settings.roots.map(({ url }) => url)));
    this.#ownHosts = hostTests.get(settings)!;
    this.#settings = settings;
    this.#reader = reader;
    this.#host = host;
  }

  /** The link from this output to `target`. */
  to(target: Route): string {
    const link = linkBetween(this.#host, target);
    if (target.onDemand) this.demands.add(target.id);
    // In a Liquid body, a finished link must not be spelled like one that the author wrote and meant otherwise.
    if (this.running && this.#meansOther(link, target, this.running)) {
      const { name, url, host } = target.root;
      return host === '/' ? joinUrl(`@${Uri.encode(name)}`, target.url.slice(url.length)) : target.url;
    }
    this.#emitted.set(link, target);
    this.partialRun?.links.set(link, target);
    return link;
  }

  #meansOther(link: string, target: Route, { from, text }: { from: Route; text: string }): boolean {
    return (text.includes(`"${link}"`) || text.includes(`(${link})`)) && this.#resolve(link, from) !== target;
  }

  /** Takes another output's links for its own, unless it would have written any of them otherwise. */
  adopt(links: ReadonlyMap<string, Route>): boolean {
    for (const [link, target] of links) if (target.onDemand || linkBetween(this.#host, target) !== link) return false;
    for (const [link, target] of links) this.#emitted.set(link, target);
    return true;
  }

  /** Rewrites a link that is written in the source of `from`. */
  rewrite(link: string, from: Route, absolute = false): string {
    if (isExternal(this.#settings, link)) return link;
    const parts = splitLink(link);
    const own = from === this.#host;
    if (!parts) return this.#fullUrl(link, own ? 'own' : 'quoted');
    const target = parts.path === '' ? from : this.#resolve(parts.path, from);
    if (this.partialRun && (!target || !isRooted(parts.path) || parts.fragment)) this.partialRun.markUnshareable();
    if (!target) return own ? this.#leaveBroken(link, parts, false) : this.#pin(link, from);
    if (own) this.#noteFragment(target, link, parts);
    if (own && parts.path === '' && !absolute) return link;
    const rewritten = (absolute ? target.url : this.to(target)) + parts.suffix;
    if (parts.fragment) this.#rewritten.add(rewritten);
    return rewritten;
  }

  /** As `rewrite`, for what a Liquid body has just made: the links that this linker wrote into it are finished. */
  mapperAfterLiquid(from: Route): (link: string) => string {
    const finished = new Set(this.#emitted.keys());
    return (link) => {
      const parts = splitLink(link);
      if (!(parts ? finished.has(parts.path) : this.#rewritten.has(link))) return this.rewrite(link, from);
      return from === this.#host ? this.check(link) : link;
    };
  }

  /** The full URL of a link that this linker wrote. */
  absolute(link: string): string {
    this.partialRun?.markUnshareable();
    const parts = splitLink(link);
    const target = parts && (parts.path === '' ? this.#host : this.#emitted.get(parts.path));
    return target ? target.url + parts.suffix : link;
  }

  /** As `rewrite`, but a link that already works stays as it is. */
  rewriteUnlessWorking(link: string): string {
    if (isExternal(this.#settings, link)) return link;
    const parts = splitLink(link);
    if (!parts) return this.#fullUrl(link, 'own');
    if (!parts.path) return link;
    const target = this.#resolve(parts.path, this.#host);
    if (!target) return this.#leaveBroken(link, parts, false);
    this.#noteFragment(target, link, parts);
    const keepsStyle = !parts.path.startsWith('/') || this.#host.root.config.links !== 'relative';
    return keepsStyle && this.#asUrl(parts.path) === target ? link : this.to(target) + parts.suffix;
  }

  /** Checks a link that is published as it stands. `base` is the URL against which it is read, if not the output's. */
  check(link: string, base?: string): string {
    if (this.#emitted.get(link) || this.#rewritten.has(link) || isExternal(this.#settings, link)) return link;
    const parts = splitLink(link);
    if (!parts) return this.#fullUrl(link, 'literal');
    const emitted = this.#emitted.has(parts.path);
    const target = emitted ? this.#emitted.get(parts.path) : parts.path ? this.#asUrl(parts.path, base) : this.#host;
    if (target) this.#noteFragment(target, link, parts);
    else if (!emitted && !this.#isElsewhere(parts.path, base)) this.#leaveBroken(link, parts, true);
    return link;
  }

  /** The route behind a link that this linker wrote, or behind a full URL of the site. */
  targetOf(link: string): Route | undefined {
    const { path } = splitLink(link) ?? splitUrl(link);
    return this.#emitted.get(path) ?? this.#ownUrl(path)?.target;
  }

  hasWritten(path: string): boolean {
    return this.#emitted.get(path) !== undefined;
  }

  leadsSomewhere(path: string, from: Route): boolean {
    if (!splitLink(path)) return this.#ownUrl(path)?.target !== undefined;
    return path !== '' && (this.hasWritten(path) || this.#resolve(path, from) !== undefined);
  }

  /** A bare fragment that is right in any page that shows the body of `from`. */
  keepFragment(link: string, from: Route): string {
    if (from === this.#host) return this.check(link);
    this.#rewritten.add(link);
    return link;
  }

  /** Checks a link to a folder, which need have no page. With `from`, where it is written, it is rewritten too. */
  folder(link: string, role: 'prefix' | 'scope', from?: Route): string {
    const parts = splitLink(link);
    if (isExternal(this.#settings, link) || !(parts || this.#ownHosts.test(link))) return link;
    const [asSource, asUrl] = parts ? folderUrls(from ?? this.#host, link.replace(/\/?$/, '/')) : [link, link];
    const below = (url: string) => this.#reader.ask(QUESTIONS.below, url);
    const url = from && below(asSource) !== 'none' ? asSource : asUrl;
    if (role === 'prefix' && (from ?? this.#host) === this.#host) {
      if (below(url) === 'renamed') {
        const hint = 'Map each file by its own name, or leave the folder out of "fingerprint".';
        this.faults.set(link, [link, warning('broken-link', `files in "${link}" have a hash in their name`, { hint })]);
      } else if (below(url) === 'none') {
        if (parts) this.#leaveBroken(link, parts, !from);
        else this.#fullUrl(link, 'literal');
      }
    }
    const { host } = this.#host.root;
    if (url === asUrl) return link;
    return (url.startsWith(host) ? url.slice(host.length - 1) : url).slice(0, link.endsWith('/') ? undefined : -1);
  }

  /** `written` has become `link`, whose target must have the digest `integrity`. */
  noteIntegrity(written: string, link: string, integrity: string, from = this.#host): void {
    if (from !== this.#host || isExternal(this.#settings, link)) return;
    const parts = splitLink(link);
    const { path } = parts ?? splitUrl(link);
    const target = this.#emitted.get(path) ?? (parts ? this.#asUrl(path) : this.#ownUrl(path)?.target);
    if (target) this.pending.set(`${target.id} ${integrity}`, { target: target.id, link: written, integrity });
  }

  /** Whether a `base` element sends a link to what is not this site's. */
  #isElsewhere(path: string, base: string | undefined): boolean {
    const url = base && Uri.from(path)?.absolute(base).toString();
    return !!url && (isExternal(this.#settings, url) || (!url.startsWith(this.#host.root.host) && !this.#ownUrl(url)));
  }

  #ownUrl(url: string): OwnUrl | undefined {
    return this.#ownHosts.test(url) ? this.#reader.ask(QUESTIONS.ownUrl, url) : undefined;
  }

  /** A full URL stays as it is, unless its file has been renamed. What is `quoted` is another page's to report. */
  #fullUrl(link: string, where: 'own' | 'quoted' | 'literal'): string {
    if (!this.#ownHosts.test(link)) return link;
    // What this page already knows saves a question, but a partial's reads must serve other pages too.
    if (link === this.#host.url && !this.partialRun) return link;
    const parts = splitUrl(link);
    const written = this.partialRun ? undefined : this.#emitted.get(parts.path);
    const found = written ? { target: written, isRenamed: false } : this.#ownUrl(parts.path);
    if (!found) return link;
    const target = found.isRenamed && where === 'literal' ? undefined : found.target;
    if (!target || parts.fragment) this.partialRun?.markUnshareable();
    if (where === 'quoted') this.#rewritten.add(link);
    else if (target) this.#noteFragment(target, link, parts);
    else if (!this.broken.has(link)) this.#leaveBroken(link, parts, where === 'literal');
    return target && found.isRenamed ? target.url + parts.suffix : link;
  }

  #resolve(path: string, from: Route): Route | undefined {
    if (isRooted(path)) {
      const target = this.#reader.ask(QUESTIONS.rooted, path, from.root.name);
      if (target || path.startsWith('/')) return target;
      // A folder's name may start with "@" too, as a scoped package's does.
      this.partialRun?.markUnshareable();
    }
    return this.#reader.ask(QUESTIONS.relative, this.#writtenIn(from).id, path);
  }

  /** The further pages of a listing show the body of its first. */
  #writtenIn(from: Route): Route {
    return asPage(from)?.continues ? this.#reader.ask(QUESTIONS.continues, from.id)! : from;
  }

  #asUrl(path: string, base = path.startsWith('/') ? this.#host.root.host : this.#host.url): Route | undefined {
    return this.#reader.ask(QUESTIONS.url, path, base);
  }

  #leaveBroken(link: string, { path }: LinkParts, literal: boolean): string {
    this.broken.set(link, { link, path, literal });
    if (!this.#emitted.has(path)) this.#emitted.set(path, undefined);
    return link;
  }

  /** A broken link in another page's body is that page's to report. Here it only has to mean the same. */
  #pin(link: string, from: Route): string {
    const pinned = Uri.from(link)?.absolute(from.url).toString() ?? link;
    const path = splitLink(pinned)?.path;
    if (path) this.#emitted.set(path, undefined);
    else this.#rewritten.add(pinned);
    return pinned;
  }

  #noteFragment(target: Route, link: string, { fragment }: LinkParts): void {
    if (target.onDemand) this.demands.add(target.id);
    // Browsers give "#top", text directives and the fragments of other file types their own meaning.
    if (!fragment || target.kind !== 'page' || !target.isHtml || /^(top$|:~:|[!/])/i.test(fragment)) return;
    this.pending.set(link, { target: target.id, link });
  }
}
