import sharp from 'sharp';

/** Two tiny PNG files. */
export const IMAGES = await Promise.all(
  ['#f00', '#00f'].map((background) =>
    sharp({ create: { width: 8, height: 8, channels: 3, background } })
      .png()
      .toBuffer(),
  ),
);
