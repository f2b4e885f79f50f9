/** Whether a site of this many sources is small enough for the techniques that spend memory to save time. */
export const canSpareMemory = (sources: number): boolean => sources <= 50_000;
