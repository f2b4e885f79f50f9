import { docusaurus } from './docusaurus/index.js';
import type { Generator } from './generator.js';
import { jekyll } from './jekyll/index.js';
import { hugo } from './hugo/index.js';
import { mkdocs } from './mkdocs/index.js';
import { vitepress } from './vitepress/index.js';

/** A line each. Those whose config has a name of its own come first, since the first to be detected is read. */
export const GENERATORS: readonly Generator[] = [mkdocs, vitepress, docusaurus, hugo, jekyll];
