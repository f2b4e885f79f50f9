import type { UserRoot } from '../../config/types.js';

/** One language of a root. Any other key of a root may be repeated here, for this language alone. */
export interface LanguageConfig extends Partial<Omit<UserRoot, 'name' | 'languages'>> {
  /** Its name in the language switch. */
  title?: string;
  /** Values that go over the config's `site`, such as `title`, `lang` or `dir`. */
  site?: Record<string, unknown>;
  /** With `redirect`, the URL that a missing translation would have leads to the original. */
  untranslated?: 'redirect';
}

/** What a root knows of its language. */
export interface RootLanguage {
  /** As in file names. */
  code: string;
  title: string | undefined;
  untranslated: 'redirect' | undefined;
  /** The codes of the languages whose files are in the same source. The first has the files that name none. */
  sharing: string[];
}

declare module '../../config/types.js' {
  interface UserRoot {
    /** Codes such as `de` or `pt-BR`. The first is the default, and has no prefix. */
    languages?: readonly string[] | Record<string, LanguageConfig>;
  }
  interface RootConfig {
    language?: RootLanguage;
  }
}
