import { dirname, join, resolve } from 'node:path';
import fs from 'fs-extra';
import { isConfigName } from '../config/load.js';
import { usageError } from './command.js';
import type { Reporter } from './reporter.js';

const IGNORED = ['node_modules/', '.pubmap/', '/public/', '/publish-manifest.json', '.publish-manifest.json.*'];

const STARTER_CONFIG = `import { defineConfig } from 'pubmap';

export default defineConfig({
  site: { title: 'My site', lang: 'en', schemeSwitch: true },
  markdown: {
    attributes: true,
    callouts: true,
    definitions: true,
    emoji: true,
    math: true,
    shortcodes: true,
    snippets: true,
    tabs: true,
    typography: true,
    // After "npm install --save-exact mermaid@13.0.0":
    // diagrams: true,
  },
  roots: [
    {
      source: 'content',
      output: 'public',
      // Put your own address here before you deploy. The feed and the sitemap are made from it.
      url: 'https://example.org/',
      taxonomies: ['tags'],
      search: true,
      neighbours: 'menu',
    },
  ],
});
`;

const HOME = `---
title: My site
description: A few words on what it is about.
---

This page is \`content/index.md\`. Change it while \`pubmap serve\` runs, and the browser follows.

Each Markdown file in \`content/\` becomes a page, and each folder a section.
`;

const BLOG = `---
title: Blog
description: Posts, newest first.
paginate: 10
feed: true
---
`;

const postOf = (day: string) => `---
title: First post
description: How to write the next one.
date: ${day}
tags: [welcome]
---

To write a post, add a file beside this one, in \`content/blog/\`:

\`\`\`
---
title: Second post
date: ${day}
---

Your text.
\`\`\`

> [!TIP]
> Link to files, as in [the home page](../index.md). Pubmap writes the URL, and warns you if a link leads nowhere.
`;

/** The sample pages, by their paths in the project. `day` is the date of the post. */
const starterPages = (day: string): Record<string, string> => ({
  'content/index.md': HOME,
  'content/blog/index.md': BLOG,
  'content/blog/first-post.md': postOf(day),
});

const isTaken = (path: string) => fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
const statsOf = (path: string) => fs.statSync(path, { throwIfNoEntry: false });

const isUnused = (folder: string) =>
  !isTaken(folder) || (statsOf(folder)?.isDirectory() && fs.readdirSync(folder).every((name) => name.startsWith('.')));

/** Writes the files of a new site, overwriting nothing, and reports each file that it created or kept. */
export function writeStarterSite(folder: string, reporter: Reporter): void {
  const dir = resolve(folder);
  refuseFileAt(folder);
  fs.ensureDirSync(dir);
  const say = (verb: string, name: string, more = '') => reporter.result(`${verb} ${join(folder, name)}${more}`);
  const create = (name: string, text: string) => {
    fs.outputFileSync(join(dir, name), text, { flag: 'wx' });
    say('Created', name);
  };

  // Sample pages among an author's own would be published with them, and could displace a README as a folder's page.
  const config = fs.readdirSync(dir).find(isConfigName);
  if (config) say('Kept', config, ', and added no pages to its site');
  else {
    create('publish.config.ts', STARTER_CONFIG);
    if (!isUnused(join(dir, 'content'))) say('Kept', 'content', ', and added no pages to it');
    else for (const [name, text] of Object.entries(starterPages(today()))) create(name, text);
  }
  const ignoreFile = join(dir, '.gitignore');
  if (isTaken(ignoreFile)) say('Kept', '.gitignore', config ? '' : ignoreAdvice(ignoreFile));
  else create('.gitignore', `${IGNORED.join('\n')}\n`);
}

function refuseFileAt(path: string): void {
  if (dirname(path) !== path) refuseFileAt(dirname(path));
  if (isTaken(path) && !statsOf(path)?.isDirectory()) {
    throw usageError(`"${path}" is not a folder`, 'Name a folder, or a place where one can be made.');
  }
}

/** Today's date in the local time zone. */
function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

function ignoreAdvice(file: string): string {
  const bare = (line: string) => line.trim().replace(/^\/|\/$/g, '');
  const lines = statsOf(file)?.isFile() ? fs.readFileSync(file, 'utf8').split('\n').map(bare) : [];
  const missing = IGNORED.filter((line) => !lines.includes(bare(line)));
  return missing.length > 0 ? `; add these lines to it: ${missing.join(' ')}` : '';
}
