import type { LiquidExtension } from '../../render/extension.js';
import { PAGE_SUMMARY, View } from '../../render/liquid/view.js';
import { Views } from '../../render/liquid/views.js';
import { Page } from '../../site/page.js';
import { pagingField } from './listings.js';

/** A page with keys of its own that Liquid still finds equal to another. */
class StandIn extends View {
  readonly #original: View;

  constructor(original: View, get: (key: string) => unknown) {
    super(PAGE_SUMMARY, get);
    this.#original = original;
  }

  equals(other: unknown): boolean {
    return (other instanceof StandIn ? other.#original : other) === this.#original;
  }

  // Liquid calls `equals` only on what has these too.
  gt = () => false;
  geq = this.gt;
  lt = this.gt;
  leq = this.gt;
}

const fieldOfPaging = (views: Views, page: Page, key: string) =>
  views.show(views.job.reader.ask(pagingField, page.id, key));

export const liquid: LiquidExtension = {
  variables: {
    pagination(page, views) {
      if (!page.matter.paginate) return undefined;
      return new View(['page', 'pages', 'total'], (key) =>
        key === 'listing' ? undefined : fieldOfPaging(views, page, key),
      );
    },
  },
  // To its own templates, the `children` of a paged listing are those on this page only.
  ownPage(page, views) {
    const listing = page.matter.paginate ? (fieldOfPaging(views, page, 'listing') as View | undefined) : undefined;
    if (!listing) return undefined;
    return new StandIn(listing, (key) =>
      key === 'children' ? fieldOfPaging(views, page, 'items') : views.page(page).liquidMethodMissing(key),
    );
  },
};
