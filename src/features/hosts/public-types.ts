export type Host = 'netlify' | 'cloudflare' | 'github';

declare module '../../config/types.js' {
  interface UserRoot {
    /** Also write this host's own files. */
    host?: Host;
  }
  interface RootConfig {
    host?: Host;
  }
}
