import {
  type Context,
  type Emitter,
  evalToken,
  type Hash,
  isTruthy,
  type Liquid,
  type Token,
  toValueSync,
  TypeGuards,
  type Value,
} from 'liquidjs';
import { fieldReaders } from '../value-views.js';
import { View } from './view.js';

// Liquid works out anew, for each run, what kind of token it has and whether it must wait. These closures know already.
// They call Liquid's own operators and filters, and leave it whatever is rare.

export type Evaluate = (context: Context) => unknown;
/** Runs one tag or output. What it returns is printed. */
export type Run = (context: Context, emitter: Emitter) => unknown;

/** What Liquid declares private. */
interface Scopes {
  scopes: Record<string, unknown>[];
}
interface FilterParts {
  handler: (...values: unknown[]) => unknown;
  args: (Token | [name: string, value: Token | undefined])[];
  token: unknown;
  liquid: Liquid;
}

/** The only keys of a view that are not looked up. */
const VIEW_MEMBERS = ['', 'liquidMethodMissing', 'toString', 'toJSON', 'equals', 'gt', 'geq', 'lt', 'leq'];

/** Only Liquid's own filters and operators give generators. */
const settled = (value: unknown): unknown =>
  typeof value === 'object' && typeof (value as Partial<Generator> | null)?.next === 'function'
    ? toValueSync(value)
    : value;

/** A view is told apart first, since its prototype is a proxy, which is slow to say what else it is or has. */
export const isTrue = (value: unknown, context: Context): boolean =>
  typeof value === 'object'
    ? value instanceof View || Array.isArray(value) || isTruthy(value, context)
    : value !== undefined && value !== false;

/** As Liquid's `readProperty`, with short cuts for what templates mostly hold. */
function readKey(holder: unknown, key: string, context: Context): unknown {
  if (holder instanceof View) return holder.liquidMethodMissing(key);
  if (Array.isArray(holder)) {
    if (key === 'size' && !('size' in holder)) return holder.length;
  } else if (key !== 'size' && key !== 'first' && key !== 'last' && typeof holder === 'object' && holder !== null) {
    const readField = fieldReaders.get(holder);
    if (readField) return readField(key);
    const own = Object.hasOwn(holder, key) && !('toLiquid' in holder) && (holder as Record<string, unknown>)[key];
    if (own && typeof own !== 'function') return own;
  }
  return context.readProperty(holder as object, key);
}

function inScope(name: string, context: Context): unknown {
  const { scopes } = context as unknown as Scopes;
  for (let at = scopes.length - 1; at >= 0; at--) {
    const scope = scopes[at]!;
    if (name in scope) return Object.hasOwn(scope, name) ? scope[name] : readKey(scope, name, context);
  }
  return readKey(name in context.environments ? context.environments : context.globals, name, context);
}

/** V8 holds one copy of a text that has been an object's key, and so compares and finds it by its address. */
const interned = (text: string) => Object.keys({ [text]: true })[0]!;

function variable(path: string[]): Evaluate {
  const [name = '', ...keys] = path.map(interned);
  return (context) => {
    let value = inScope(name, context);
    for (let at = 0; at < keys.length && value !== undefined; at++) value = readKey(value, keys[at]!, context);
    return value;
  };
}

export function compileToken(token: Token | undefined): Evaluate {
  const { content, literalPath } = (token ?? {}) as { content?: unknown; literalPath?: (string | number)[] };
  if (!token || 'content' in token) return () => content;
  if (literalPath?.every((key) => typeof key === 'string' && !VIEW_MEMBERS.includes(key))) {
    return variable(literalPath as string[]);
  }
  return (context) => settled(evalToken(token, context));
}

/** Both sides of every operator are worked out, as Liquid has it, so that the same reads are recorded. */
function compileExpression(expression: Value['initial']): Evaluate {
  const stack: Evaluate[] = [];
  for (const token of expression.postfix) {
    if (!TypeGuards.isOperatorToken(token)) {
      stack.push(compileToken(token));
      continue;
    }
    const operator = interned(token.operator);
    const [right, left] = [stack.pop(), operator === 'not' ? undefined : stack.pop()];
    if (!right || !left) return (context) => settled(expression.evaluate(context));
    if (operator === 'and' || operator === 'or') {
      stack.push((context) => {
        const first = isTrue(left(context), context);
        const second = isTrue(right(context), context);
        return operator === 'and' ? first && second : first || second;
      });
      continue;
    }
    stack.push((context) => {
      const operate = context.opts.operators[operator] as (left: unknown, right: unknown, context: Context) => unknown;
      return settled(operate(left(context), right(context), context));
    });
  }
  return stack.length === 1 ? stack[0]! : (context) => settled(expression.evaluate(context));
}

export function compileValue({ initial, filters }: Value): Evaluate {
  return (filters as unknown as FilterParts[]).reduce((input: Evaluate, { handler, args, token, liquid }): Evaluate => {
    if (handler === liquid.options.outputEscape) return (context) => handler(input(context));
    if (args.length === 0) return (context) => settled(handler.call({ context, token, liquid }, input(context)));
    const operands = args.map((arg): Evaluate => {
      if (!Array.isArray(arg)) return compileToken(arg);
      const value = compileToken(arg[1]);
      return (context) => [arg[0], value(context)];
    });
    const [only] = operands;
    if (args.length === 1) {
      return (context) => settled(handler.call({ context, token, liquid }, input(context), only!(context)));
    }
    return (context) =>
      settled(handler.call({ context, token, liquid }, input(context), ...operands.map((operand) => operand(context))));
  }, compileExpression(initial));
}

/** The named arguments of a tag. One with no value is `true`. */
export function compileHash({
  hash,
}: Hash): (context: Context, into: Record<string, unknown>) => Record<string, unknown> {
  const entries = Object.entries(hash).map(([name, token]) => ({
    name,
    evaluate: token ? compileToken(token) : () => true,
  }));
  return (context, into) => {
    for (const { name, evaluate } of entries) into[name] = evaluate(context);
    return into;
  };
}
