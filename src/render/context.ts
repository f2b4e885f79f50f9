import { type Question, Reader } from '../incremental/questions.js';
import { Page } from '../site/page.js';
import { Root } from '../site/root.js';
import { Route } from '../site/route.js';
import { Site } from '../site/site.js';
import type { Snapshot } from '../site/snapshot.js';
import type { Fields, Value } from '../text/values.js';
import { Bodies } from './bodies.js';
import type { ShowBody } from './extension.js';
import { Plugins } from './plugins.js';
import { ProjectFiles } from './project-files.js';

/** The value of a field of a page or a root. Templates get a view of a page, and a link for a `LinkTo`. */
export type FieldAnswer = Value | Page | LinkTo | readonly Page[] | undefined;

/** Stands for the link to a route, which each page spells in its own way. */
export class LinkTo {
  constructor(readonly target: Route) {}

  summarise(): string {
    return `to ${this.target.summarise()}`;
  }
}

export const linkTo = (target: Route | undefined): LinkTo | undefined => target && new LinkTo(target);

/** Fields that may depend on other pages. Each read of one is recorded. */
export type PageFields = Record<string, (page: Page, site: Site) => FieldAnswer>;
export type RootFields = Record<string, (root: Root, site: Site) => FieldAnswer>;

/** What a job of the first wave exported, by the id of its route. */
export type ExportsOf = (id: string) => Fields | undefined;

/** What questions are answered from. */
export interface RenderContext {
  site: Site;
  snapshot: Snapshot;
  bodies: Bodies;
  files: ProjectFiles;
  plugins: Plugins;
  showingHooks: readonly ShowBody[];
  pageFields: PageFields;
  rootFields: RootFields;
  /** The settings that every job is taken to read. */
  jobSettings: object;
  /** Set only while the late wave runs. */
  exportsOf?: ExportsOf | undefined;
}

export type SiteReader = Reader<RenderContext>;

/** Gives a question its type. */
export const question = <T>(definition: Question<RenderContext, T>): Question<RenderContext, T> => definition;
