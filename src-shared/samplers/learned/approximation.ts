/** What warm-up learns about the posterior. Jumps are proposed from it, and annealing starts from it. */
import { inverseTransformWaits, transformWaits } from '../../models/priors/waits';
import type { Random } from '../../numerics/random';
import type { SampleBlock } from '../../results/samples';
import { asDated, isDated } from '../../trees/dated-tree';
import { treeLength, type Tree } from '../../trees/tree';
import { sampleAt } from '../base/sample-blocks';
import type { TaskKind, Workspace } from '../base/workspace';
import { fitBlock, type BlockFit } from './block-fit';
import { countClades, ROW, type CladeCounts } from './clade-counts';
import { CladeTally } from './clade-tally';
import { DatedModel, fitDated, levelled, type DatedFit } from './dated-model';
import type { HopTable } from './hop-table/table';
import { blocksIn, pointOfBlock, wholeBlock, type Block, type ByBlock } from './parameter-blocks';
import { fitNormal, ParameterModel, type NormalFit } from './parameter-model';
import { parameterFitWork, spacedSamples, spacingOf, treeFitWork } from './spaced-samples';
import { TreeModel } from './tree-model';

export interface Learned {
  clades: CladeCounts;
  /** Where the prior bounds the waits: of the same trees, with their waits on a scale without that bound. */
  unbounded?: CladeCounts;
  /** The keys of the clades whose flips are worth counting. */
  uncertain: Int32Array;
  /** Of unrooted trees, from a task of its own. */
  hops?: HopTable;
  blocks: ByBlock<BlockFit>;
  /** Of all the parameters together, which annealing starts from. Other methods do without it where they are many. */
  whole?: NormalFit;
  /** Of dated trees, whose `clades` are those of the levelled ones. */
  dated?: DatedFit;
}

/** What the approximation is fitted to. */
export interface Training {
  /** From chains, whose unrooted trees are rooted at tip 0. */
  blocks: SampleBlock[];
  /** The first iteration at which the parameters were moving, and points that count beside the samples since. */
  parametersFrom: number;
  surveyed: ByBlock<number[][]>[];
}

/**
 * The result travels with every later task, so where the trees are so varied that it would have more than `mostEdges`,
 * fewer of them are counted. With 0, which is for an unrooted run that draws no whole trees, only one is.
 */
export const learn: TaskKind<Training & { mostEdges: number }, Learned> = {
  name: 'learn',
  run(workspace, { blocks, parametersFrom, surveyed, mostEdges }) {
    const { analysis, model, tipCount } = workspace;
    const { dating } = model;
    const samples = spacedSamples(blocks, spacingOf(blocks)).map(({ block, index }) => ({
      iteration: block.iterations[index],
      ...sampleAt(model, block, index),
    }));
    workspace.likelihood.work += parameterFitWork(blocks) + (mostEdges > 0 ? treeFitWork(blocks) : 0);
    const trees = samples.map(({ tree }) => (isDated(tree) ? levelled(tree).tree : tree));
    const states = samples
      .filter(({ iteration }) => iteration >= parametersFrom || surveyed.length === 0)
      .map(({ values, tree }) => ({ values, totalLength: treeLength(tree) }));
    const pointsOf = (block: Block) =>
      states.map(({ values, totalLength }) => pointOfBlock(block, values, totalLength));
    const { shared, own } = blocksIn(workspace);
    const sharedSurveys = surveyed.flatMap((survey) => survey.shared);
    const ownSurveys = (index: number) => surveyed.flatMap((survey) => survey.own[index]);
    const wholePoints = () => [...pointsOf(wholeBlock(model)), ...(own.length === 0 ? sharedSurveys : [])];
    const fitsWhole = own.length === 0 || (analysis.settings.method === 'annealed' && states.length > 0);
    const normals = {
      blocks: {
        shared: fitBlock(shared, pointsOf(shared), sharedSurveys),
        own: own.map((block, index) => fitBlock(block, pointsOf(block), ownSurveys(index))),
      },
      ...(fitsWhole && { whole: fitNormal(wholePoints()) }),
    };
    const count = (counted: Tree[], stride: number) =>
      countClades(
        counted.filter((_, index) => index % stride === 0),
        tipCount,
        model.treeKind,
      );
    const all = count(trees, mostEdges > 0 ? 1 : trees.length);
    const stride = mostEdges > 0 ? Math.ceil(all.edges.length / ROW / mostEdges) : 1;
    const tally = new CladeTally(trees, model.treeKind);
    const learned = { clades: stride > 1 ? count(trees, stride) : all, uncertain: tally.uncertainKeys(), ...normals };
    if (dating)
      return {
        ...learned,
        dated: fitDated(
          dating,
          samples.map(({ tree }) => asDated(tree)),
        ),
      };
    if (!analysis.rooted || model.longestWait === Infinity) return learned;
    const unbounded = trees
      .map((tree) => transformWaits(tree, model.longestWait))
      .flatMap(({ tree, logJacobian }) => (Number.isFinite(logJacobian) ? [tree] : []));
    return { ...learned, unbounded: count(unbounded, stride) };
  },
};

export class Approximation {
  readonly trees: TreeModel;
  readonly blocks: ByBlock<BlockFit>;
  readonly dated?: DatedModel;
  readonly hops?: HopTable;
  private readonly parameters: ParameterModel;
  /** Whole trees are drawn from this, where there is one, and then brought within the longest wait. */
  private readonly unbounded?: TreeModel;
  private readonly longestWait: number;
  private last: { values: Float64Array | null; logDensity: number } = { values: null, logDensity: 0 };

  constructor({ model }: Workspace, { clades, hops, unbounded, blocks, whole, dated }: Learned) {
    this.trees = new TreeModel(clades);
    this.unbounded = unbounded && new TreeModel(unbounded);
    if (dated && model.dating) this.dated = new DatedModel(model.dating, this.trees, dated);
    this.longestWait = model.longestWait;
    this.hops = hops;
    this.blocks = blocks;
    this.parameters = new ParameterModel(model.parameters, whole ?? blocks.shared);
  }

  draw(random: Random): { tree: Tree; values: Float64Array } {
    const tree = this.unbounded
      ? inverseTransformWaits(this.unbounded.draw(random), this.longestWait)
      : (this.dated ?? this.trees).draw(random);
    return { tree, values: this.parameters.draw(random) };
  }

  logDensity(tree: Tree, values: Float64Array): number {
    if (values !== this.last.values) this.last = { values, logDensity: this.parameters.logDensity(values) };
    return this.treeLogDensity(tree) + this.last.logDensity;
  }

  private treeLogDensity(given: Tree): number {
    if (this.dated) return this.dated.logDensity(asDated(given));
    if (!this.unbounded) return this.trees.logDensity(given);
    const { tree, logJacobian } = transformWaits(given, this.longestWait);
    return Number.isFinite(logJacobian) ? this.unbounded.logDensity(tree) + logJacobian : -Infinity;
  }
}
