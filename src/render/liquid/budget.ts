import { Context, type Liquid, toValue } from 'liquidjs';
import { fail } from '../../diagnostics/diagnostic.js';
import { LIMITS } from '../../diagnostics/limits.js';
import { OPERATORS } from './operators.js';

/** Bounds the work of one page's templates. It counts steps, as a clock would fail a good page on a busy machine. */
export class Budget {
  spent = 0;

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent <= LIMITS.templateSteps) return;
    fail('limit', `the templates took more than ${LIMITS.templateSteps / 1_000_000} million steps`, {
      hint: 'Look for loops in loops.',
    });
  }

  /** Liquid calls this for each tag and each turn of a loop, on what it takes for its time limit. */
  check(): void {
    this.spend(1);
  }
}

/** Counts what filters and ranges create. Liquid does not say which of the two, and an item takes eight times a character's room. */
class Allocation {
  #used = 0;

  use(count: number): void {
    if (count > 0) this.#used += count;
    if (this.#used <= LIMITS.templateAllocation && !(count > LIMITS.singleAllocation)) return;
    fail('limit', 'the templates made too much text', {
      hint: 'Look for a huge range, or text that doubles in a loop.',
    });
  }
}

export const budgetOf = (context: Context): Budget => context.renderLimit as unknown as Budget;

/** A number finds a key by the way it was typed, and one such as `01` or `2.0` by its value. */
class SiteContext extends Context {
  override readProperty(holder: object, key: string | number): unknown {
    if (typeof key === 'string' || Array.isArray(holder)) return super.readProperty(holder, key);
    const plain: unknown = toValue(key);
    if (typeof plain !== 'number') return super.readProperty(holder, key);
    const zero = Number.isInteger(plain) ? '.0' : '0';
    for (const name of new Set([key.toString(), `${plain}`, `0${plain}`, `00${plain}`, `${plain}${zero}`])) {
      const found: unknown = super.readProperty(holder, name);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  override spawn(scope = {}): Context {
    const { opts, sync, globals, renderLimit, memoryLimit, liquid } = this;
    return new SiteContext(scope, opts, { sync, globals }, { renderLimit, memoryLimit, liquid });
  }
}

/** A context for one synchronous run, which its partials share the budget of. */
export function contextFor(liquid: Liquid, scope: object, budget: Budget, globals?: object): Context {
  return new SiteContext(
    scope,
    liquid.options,
    { sync: true, globals },
    {
      liquid,
      memoryLimit: new Allocation() as unknown as Context['memoryLimit'],
      renderLimit: budget as unknown as Context['renderLimit'],
    },
  );
}

/** These take no longer for a long list. */
const CHEAP_FILTERS = ['size', 'first', 'last', 'slice', 'default'];
/** Looking at an item of a list takes about half the time of a tag. */
const STEPS_PER_ITEM = 0.5;

/** Makes a pass over a list cost steps too. Call it once every filter is registered. */
export function chargeForLists(liquid: Liquid): void {
  const charge = (context: Context, value: unknown) => {
    if (Array.isArray(value)) budgetOf(context).spend(value.length * STEPS_PER_ITEM);
  };
  for (const [name, filter] of Object.entries(liquid.filters)) {
    if (typeof filter !== 'function' || CHEAP_FILTERS.includes(name)) continue;
    liquid.registerFilter(name, function (value, ...rest) {
      charge(this.context, value);
      return filter.call(this, value, ...rest);
    });
  }
  const contains = OPERATORS.contains!;
  liquid.options.operators = {
    ...OPERATORS,
    contains: (list: unknown, item: unknown, context: Context) => (
      charge(context, list),
      contains(list, item, context)
    ),
  };
}
