/** The fit to a block of parameters: a normal, after its shares are widened, its axes warped and its ridges levelled. */
import { Random } from '../../numerics/random';
import { sum } from '../../numerics/special';
import { findOutlyingMode, reflect } from './outlying-mode';
import type { Block } from './parameter-blocks';
import { destandardise, fitNormal, standardise, studentStep, type NormalFit } from './parameter-model';
import { fitRidges, riseAt, SHAPE_WARP, shelfPoints, type Ridge } from './ridges';
import { fitShareGammas, gammaAxes, narrow, widen, type ShareGammas } from './share-gammas';
import { fitSiteRates, type SiteRatesFit } from './site-rates';
import { cubeRootWarp, fitKnottedWarp, fitPowerWarp, logSlope, NO_WARP, unwarped, warped, type Warp } from './warps';

/** With fewer samples for each axis, skew cannot be told from noise, and the surveys are needed beside them. */
const SAMPLES_PER_AXIS = 20;

interface Coordinates {
  warps: Warp[];
  ridges: Ridge[];
}

export interface BlockFit extends NormalFit, Coordinates {
  gammas: ShareGammas[];
  siteRates?: SiteRatesFit;
  /** In standard scores. */
  outlyingMode?: number[];
}

function toCoordinates({ warps, ridges }: Coordinates, point: number[]): number[] {
  const coordinates = warps.map((warp, axis) => warped(warp, point[axis]));
  for (const ridge of ridges) coordinates[ridge.shape] -= riseAt(ridge, point);
  return coordinates;
}

function toPoint({ warps, ridges }: Coordinates, coordinates: number[]): number[] {
  const point = warps.map((warp, axis) => unwarped(warp, coordinates[axis]));
  const raised = coordinates.slice();
  for (const ridge of ridges) raised[ridge.shape] += riseAt(ridge, point);
  for (const { shape } of ridges) point[shape] = unwarped(warps[shape], raised[shape]);
  return point;
}

function fitWarp(ridges: Ridge[], ofGammas: number[], points: number[][], axis: number): Warp {
  if (ridges.some(({ shape }) => shape === axis)) return SHAPE_WARP;
  const values = points.map((point) => point[axis]);
  if (ofGammas.includes(axis)) return cubeRootWarp(values);
  return ridges.some(({ invariant }) => invariant === axis) ? fitKnottedWarp(values) : fitPowerWarp(values);
}

export const plainFit = (fit: NormalFit): BlockFit => ({
  ...fit,
  warps: fit.mean.map(() => NO_WARP),
  ridges: [],
  gammas: [],
});

function fitWarpedNormal(block: Block, samples: number[][], surveyed: number[][]): BlockFit {
  const first = samples.at(0) ?? surveyed[0];
  if (first.length === 0 || samples.length < SAMPLES_PER_AXIS * first.length) {
    return plainFit(fitNormal([...samples, ...surveyed]));
  }
  const ridges = fitRidges(block, samples);
  const gammas = fitShareGammas(block, samples);
  // Any draws will do for a fit.
  const random = new Random(0);
  const points = [...samples, ...shelfPoints(ridges, samples)].map((point) => widen(gammas, point, random).point);
  const ofGammas = gammaAxes(gammas, first.length);
  const coordinates = { ridges, warps: points[0].map((_, axis) => fitWarp(ridges, ofGammas, points, axis)) };
  const fitted = points.map((point) => toCoordinates(coordinates, point));
  const normal = fitNormal(fitted);
  const outlyingMode = findOutlyingMode(fitted.slice(0, samples.length).map((point) => standardise(normal, point)));
  return { ...normal, ...coordinates, gammas, ...(outlyingMode && { outlyingMode }) };
}

export function fitBlock(block: Block, samples: number[][], surveyed: number[][]): BlockFit {
  const siteRates = fitSiteRates(block, samples);
  return { ...fitWarpedNormal(block, samples, surveyed), ...(siteRates && { siteRates }) };
}

type MoveOfScores = (scores: number[]) => { moved: number[]; logHastings: number };

/** A move that leaves a warp's range gives a coordinate that is NaN. */
function moveScores(fit: BlockFit, from: number[], random: Random, move: MoveOfScores) {
  const { point: start, logDensity: logWidening } = widen(fit.gammas, from, random);
  const { moved, logHastings } = move(standardise(fit, toCoordinates(fit, start)));
  const end = toPoint(fit, destandardise(fit, moved));
  // Levelling a ridge changes no volume.
  const logJacobian = sum(fit.warps.map((warp, axis) => logSlope(warp, start[axis]) - logSlope(warp, end[axis])));
  const { point, logDensity } = narrow(fit.gammas, end);
  return { point, logHastings: logHastings + logJacobian + logDensity - logWidening };
}

/** A Crank–Nicolson step from a point. */
export const stepFrom = (fit: BlockFit, from: number[], size: number, random: Random, freedom: number) =>
  moveScores(fit, from, random, (scores) => studentStep(scores, size, random, freedom));

/** From the main mode to the outlying one, or back. */
export const reflectFrom = (fit: BlockFit, from: number[], outlyingMode: number[], random: Random) =>
  moveScores(fit, from, random, (scores) => ({ moved: reflect(scores, outlyingMode), logHastings: 0 }));
