/** From each local URL that the page has loaded to what asked for it. */
export type Resources = Map<string, string>;

export const isLocal = (url: string): boolean => url.startsWith(`http://${location.hostname}`);

export const placeOf = (url: string): string => url.replace(/[?#].*/, '');

/** The map keeps growing as the page loads more, and `onMore` is called when it does. */
export function trackResources(onMore: () => void): Resources {
  const loaded: Resources = new Map();
  new PerformanceObserver((list) => {
    const known = loaded.size;
    for (const { name, initiatorType } of list.getEntries() as PerformanceResourceTiming[]) {
      if (isLocal(name)) loaded.set(placeOf(name), initiatorType);
    }
    if (loaded.size > known) onMore();
  }).observe({ type: 'resource', buffered: true });
  return loaded;
}
