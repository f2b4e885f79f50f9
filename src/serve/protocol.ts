// What the server and the script in each tab share.

// No site publishes a name like this one.
export const SCRIPT_PATH = '/.pubmap/reload.js';
export const SOCKET_PATH = '/.pubmap/socket';

/** What a tab knows of the page that it shows. */
export interface PageVersion {
  run: string;
  edition: number;
  shape: string;
  sheets: string[];
}

export interface Outdated {
  url: string;
  /** Loading the stylesheet at `url` again would bring it up to date. */
  isCss: boolean;
  isGone: boolean;
}

export interface Update {
  type: 'update';
  version: PageVersion;
  changed: Outdated[];
}

/** The answer to a tab's report of what it shows and has loaded. */
export type Verdict = { type: 'reload' } | Update;

export type ServerMessage = { type: 'built'; errors: string[] } | Verdict;
