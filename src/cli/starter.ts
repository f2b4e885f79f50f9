export const IGNORED = ['node_modules/', '.pubmap/', '/public/', '/publish-manifest.json', '.publish-manifest.json.*'];

export const STARTER_CONFIG = `import { defineConfig } from 'pubmap';

export default defineConfig({
  site: { title: 'My site', lang: 'en' },
  roots: [
    {
      source: 'content',
      output: 'public',
      // Put your own address here before you deploy. The feed and the sitemap are made from it.
      url: 'https://example.org/',
      taxonomies: ['tags'],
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

/** By their paths in the project. `day` is the date of the post. */
export const starterPages = (day: string): Record<string, string> => ({
  'content/index.md': HOME,
  'content/blog/index.md': BLOG,
  'content/blog/first-post.md': postOf(day),
});
