import type { LiquidExtension } from '../../render/extension.js';
import { Html, Link, stringOf } from '../../render/liquid/html.js';
import { escapeHtml } from '../../text/escape.js';
import { Picture } from './copies.js';
import { completed } from './markup.js';

export const liquid: LiquidExtension = {
  filters: (views) => ({
    /** With a number, the link to a copy of that width. Else an `img`, with the named arguments as its attributes. */
    image(value, ...rest) {
      const { job, subject } = views;
      const written = stringOf(value);
      const link = value instanceof Link ? written : written && job.linker.rewrite(written, subject);
      if (!link) return '';
      job.linker.partialRun?.markUnshareable();
      const width = Array.isArray(rest[0]) ? NaN : Math.round(Number(stringOf(rest[0])));
      if (width > 0) {
        const picture = Picture.at(job, link, true);
        const format = picture?.formats.at(-1);
        return new Link(format ? job.linker.to(picture!.copy(width, format)) : link);
      }
      const named = new Map([['alt', ''], ...(rest.filter(Array.isArray) as [string, unknown][])]);
      const attributes = [...named].map(([name, given]) => ` ${name}="${escapeHtml(stringOf(given))}"`);
      return new Html(completed(`<img src="${escapeHtml(link)}"${attributes.join('')}>`, job, true));
    },
  }),
};
