import { type Context, evalToken, type Token, toValueSync, TypeGuards, type Value } from 'liquidjs';
import { View } from './view.js';

// Liquid works out anew, for each run, what kind of token it has and whether it must wait. These closures know already.
// They call Liquid's own operators and filters, and leave it whatever is rare.

export type Evaluate = (context: Context) => unknown;

/** What Liquid declares private. */
interface Scopes {
  scopes: Record<string, unknown>[];
}
interface FilterParts {
  handler: (...values: unknown[]) => unknown;
  args: (Token | [name: string, value: Token | undefined])[];
  token: unknown;
  liquid: unknown;
}

/** The only keys of a view that are not looked up. */
const VIEW_MEMBERS = ['', 'liquidMethodMissing', 'toString', 'toJSON', 'equals', 'gt', 'geq', 'lt', 'leq'];

const settled = (value: unknown): unknown => (typeof value === 'object' ? toValueSync(value) : value);

/** A view is asked directly, since its prototype is a proxy, which is slow to say that it has nothing. */
const read = (holder: unknown, key: string | number, context: Context): unknown =>
  holder instanceof View ? holder.liquidMethodMissing(key) : context.readProperty(holder as object, key);

function variable([first, ...rest]: (string | number)[]): Evaluate {
  return (context) => {
    const { scopes } = context as unknown as Scopes;
    let at = scopes.length - 1;
    while (at >= 0 && !(first! in scopes[at]!)) at--;
    const scope = at >= 0 ? scopes[at] : first! in context.environments ? context.environments : context.globals;
    let value = read(scope, first!, context);
    for (const key of rest) value = read(value, key, context);
    return value;
  };
}

export function compileToken(token: Token | undefined): Evaluate {
  const { content, literalPath } = (token ?? {}) as { content?: unknown; literalPath?: (string | number)[] };
  if (!token || 'content' in token) return () => content;
  if (literalPath?.every((key) => typeof key === 'string' && !VIEW_MEMBERS.includes(key))) return variable(literalPath);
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
    const { operator } = token;
    const [right, left] = [stack.pop(), operator === 'not' ? undefined : stack.pop()];
    if (!right || !left) return (context) => settled(expression.evaluate(context));
    stack.push((context) => {
      const operate = context.opts.operators[operator] as (left: unknown, right: unknown, context: Context) => unknown;
      return settled(operate(left(context), right(context), context));
    });
  }
  return stack.length === 1 ? stack[0]! : (context) => settled(expression.evaluate(context));
}

export function compileValue({ initial, filters }: Value): Evaluate {
  return (filters as unknown as FilterParts[]).reduce((input: Evaluate, { handler, args, token, liquid }): Evaluate => {
    if (args.length === 0) return (context) => settled(handler.call({ context, token, liquid }, input(context)));
    const operands = args.map((arg): Evaluate => {
      if (!Array.isArray(arg)) return compileToken(arg);
      const value = compileToken(arg[1]);
      return (context) => [arg[0], value(context)];
    });
    return (context) =>
      settled(handler.call({ context, token, liquid }, input(context), ...operands.map((operand) => operand(context))));
  }, compileExpression(initial));
}
