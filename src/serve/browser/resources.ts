/** From each local URL that the page has loaded to its initiator type, such as `css` or `img`. */
export type Resources = Map<string, string>;

export const isLocal = (url: string): boolean => url.startsWith(`http://${location.hostname}`);

export const withoutQuery = (url: string): string => url.replace(/[?#].*/, '');

/** Returns a live map of the page's resources, and calls `onMore` whenever it grows. */
export function trackResources(onMore: () => void): Resources {
  const loaded: Resources = new Map();
  new PerformanceObserver((list) => {
    const known = loaded.size;
    for (const { name, initiatorType } of list.getEntries() as PerformanceResourceTiming[]) {
      if (isLocal(name)) loaded.set(withoutQuery(name), initiatorType);
    }
    if (loaded.size > known) onMore();
  }).observe({ type: 'resource', buffered: true });
  return loaded;
}
