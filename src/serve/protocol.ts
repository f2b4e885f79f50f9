// What the server and the script in each tab share.

// Pubmap skips source folders with dot names, so these paths do not hide a site's files.
export const SCRIPT_PATH = '/.pubmap/reload.js';
export const SOURCE_MAPS_PATH = '/.pubmap/maps/';
export const SOCKET_PATH = '/.pubmap/socket';

/** Identifies the page that a tab shows, so that the server can tell whether it is out of date. */
export interface PageVersion {
  serverId: string;
  revision: number;
  markupDigest: string;
  stylesheets: string[];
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
export type ReloadDecision = { type: 'reload' } | Update;

export type ServerMessage = { type: 'built'; errors: string[] } | ReloadDecision;
