import { liquid } from '../random-liquid.js';
import * as text from '../random-text.js';
import { block, type Edit, linkFrom, withOne } from './edit.js';

const CODE = ['```js\nconst a = 1;\n```', '```html\n<script>let a;</script>\n```', '```unknown\na\n```'];

/** These mostly leave routing as it is, so that a build can take its shortcuts. */
export const BODY_EDITS: Record<string, Edit> = {
  body: block(({ random }) => text.paragraph(random)),
  code: block(({ random }) => random.pick(CODE)),
  'end of the excerpt': block(() => '<!--more-->'),
  'a last block': (site) =>
    site.changePage(({ blocks }, path) => {
      const { random } = site;
      const link = text.linking(random, linkFrom(site, path));
      blocks.push(random.pick([text.heading(random), link, liquid(random, site.sources())]));
    }),
  'a comment in front matter': (site) => site.changePage((page) => (page.comment = !page.comment)),
  'the bytes of another file': (site) =>
    withOne(
      site,
      site.sources().filter((path) => /\.(png|svg|txt|css)$/.test(path)),
      (path) => site.save(path, `${site.read(path)}\n/* ${text.paragraph(site.random)} */`),
    ),
  'no edit': () => {},
};
