import { joinUrl, Uri } from '../location/index.js';
import type { LinkMapper } from '../markup/css-links.js';
import { isRooted, linkBetween, type LinkParts, splitLink } from '../site/links.js';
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
}

/** The id of the target's route, and the link as it was written. Checked once every page's ids are known. */
export type FragmentLink = [target: string, link: string];

/** Writes the links of one output, and collects those that need a message or a later check. */
export class Linker {
  readonly broken = new Map<string, BrokenLink>();
  readonly fragments = new Map<string, FragmentLink>();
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

  constructor(reader: SiteReader, host: Route) {
    this.#reader = reader;
    this.#host = host;
  }

  /** The link from this output to `target`. */
  to(target: Route): string {
    const link = linkBetween(this.#host, target);
    // In a Liquid body, a finished link must not be spelled like one that the author wrote and meant otherwise.
    const { from, text } = this.running ?? {};
    if (from && (text!.includes(`"${link}"`) || text!.includes(`(${link})`)) && this.#resolve(link, from) !== target) {
      const { name, url, host } = target.root;
      return host === '/' ? joinUrl(`@${Uri.encode(name)}`, target.url.slice(url.length)) : target.url;
    }
    this.#emitted.set(link, target);
    this.partialRun?.links.set(link, target);
    return link;
  }

  /** Takes another output's links for its own, unless it would have written any of them otherwise. */
  adopt(links: ReadonlyMap<string, Route>): boolean {
    for (const [link, target] of links) if (linkBetween(this.#host, target) !== link) return false;
    for (const [link, target] of links) this.#emitted.set(link, target);
    return true;
  }

  /** Rewrites a link that is written in the source of `from`. */
  rewrite(link: string, from: Route, absolute = false): string {
    const parts = splitLink(link);
    if (!parts) return link;
    const own = from === this.#host;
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
  mapperAfterLiquid(from: Route): LinkMapper {
    const finished = new Set(this.#emitted.keys());
    return (link) => {
      if (!finished.has(splitLink(link)?.path ?? '')) return this.rewrite(link, from);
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
    const parts = splitLink(link);
    if (!parts?.path) return link;
    const target = this.#resolve(parts.path, this.#host);
    if (!target) return this.#leaveBroken(link, parts, false);
    const keepsStyle = !parts.path.startsWith('/') || this.#host.root.config.links !== 'relative';
    return keepsStyle && this.#asUrl(parts.path) === target ? link : this.to(target) + parts.suffix;
  }

  /** Checks a link that is published as it stands. */
  check(link: string): string {
    const parts = splitLink(link);
    if (!parts || this.#rewritten.has(link)) return link;
    const emitted = this.#emitted.has(parts.path);
    const target = parts.path === '' ? this.#host : emitted ? this.#emitted.get(parts.path) : this.#asUrl(parts.path);
    if (target) this.#noteFragment(target, link, parts);
    else if (!emitted) this.#leaveBroken(link, parts, true);
    return link;
  }

  #resolve(path: string, from: Route): Route | undefined {
    return isRooted(path)
      ? this.#reader.ask(QUESTIONS.rooted, path, from.root.name)
      : this.#reader.ask(QUESTIONS.relative, this.#writtenIn(from).id, path);
  }

  /** The further pages of a listing show the body of its first. */
  #writtenIn(from: Route): Route {
    return asPage(from)?.continues ? this.#reader.ask(QUESTIONS.continues, from.id)! : from;
  }

  #asUrl(path: string): Route | undefined {
    return this.#reader.ask(QUESTIONS.url, path, path.startsWith('/') ? this.#host.root.host : this.#host.url);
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
    return pinned;
  }

  #noteFragment(target: Route, link: string, { fragment }: LinkParts): void {
    // Browsers give "#top", text directives and the fragments of other file types their own meaning.
    if (!fragment || target.kind !== 'page' || !target.isHtml || /^(top$|:~:|[!/])/i.test(fragment)) return;
    this.fragments.set(link, [target.id, link]);
  }
}
