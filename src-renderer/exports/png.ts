/** A figure as a PNG, drawn from the SVG that is itself an export. */

/** Pixels of the image for each of the figure: close to 400 dots per inch. */
const SCALE = 4;
/** A canvas can be no larger, and a figure that would be is drawn less finely. */
const LONGEST_SIDE = 32_000;
const MOST_PIXELS = 60e6;

export async function pngOf(svg: string): Promise<Uint8Array<ArrayBuffer>> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  try {
    await image.decode();
    const { width, height } = image;
    const scale = Math.min(SCALE, LONGEST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
    const canvas = new OffscreenCanvas(Math.floor(width * scale), Math.floor(height * scale));
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return new Uint8Array(await (await canvas.convertToBlob({ type: 'image/png' })).arrayBuffer());
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
