import { digest } from '../text/digest.js';

/** Where converted Markdown and highlighted code are kept from one build to the next. */
export interface KeptTexts {
  get(key: string): string | undefined;
  set(key: string, text: string): void;
}

let current: KeptTexts | undefined;

/** Lets all that `work` converts use `texts`, however deep in a template or an extension. `work` must not wait. */
export function keepingIn<T>(texts: KeptTexts, work: () => T): T {
  const outer = current;
  current = texts;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** What `convert` makes of `input`. It must depend on nothing but that, and on what `how` names. */
export function kept(how: string, input: string, convert: () => string): string {
  if (!current) return convert();
  const key = digest(input) + how;
  let text = current.get(key);
  if (text === undefined) current.set(key, (text = convert()));
  return text;
}
