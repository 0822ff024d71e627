/**
 * `npm run papers [name]`: reruns the main experiments of the two papers at reduced size, on simulated data.
 * Each prints its figures and writes a plot to docs/images.
 */
import { writeFileSync } from 'node:fs';
import { EXPERIMENTS } from './experiments';
import { figureSvg } from './figure';

const [wanted = ''] = process.argv.slice(2);
const chosen = Object.entries(EXPERIMENTS).filter(([name]) => name.startsWith(wanted));
if (chosen.length === 0) {
  console.error(`No experiment's name begins with “${wanted}”. There are: ${Object.keys(EXPERIMENTS).join(', ')}.`);
  process.exit(2);
}

for (const [name, experiment] of chosen) {
  const figure = await experiment();
  const path = `docs/images/${name}.svg`;
  writeFileSync(path, figureSvg(figure));
  console.log(`\n${figure.title} (${path})`);
  for (const { title, measure, points } of figure.panels) {
    console.log(`  ${title}: ${measure.label}, median and quartiles`);
    for (const { sampler, size, peelings, [measure.key]: quartiles } of points) {
      const [low, median, high] = quartiles.map((value) => Number(value.toPrecision(3)));
      console.log(`    ${sampler}, ${size}: ${median} (${low} to ${high}) at ${Math.round(peelings)} peelings`);
    }
  }
}
