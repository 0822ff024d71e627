/**
 * A chain's passes over a whole tree, with the categories summed. It remembers what they found out about the chain's
 * state, so that neither the partitions' log-likelihoods nor a draw of the rate categories needs a pass of its own.
 */
import type { Start } from '../base/recorder';
import type { Workspace } from '../base/workspace';

/** Trees and arrays of values are never changed, so the same objects mean the same state. */
const isSame = (known: Start | undefined, { tree, values }: Start) => known?.tree === tree && known.values === values;

export class Passes {
  private byPartition?: Start & { logLikelihoods: Float64Array };
  /** The state whose weights the likelihood has kept. */
  private weighed?: Start;

  constructor(
    private readonly workspace: Workspace,
    private readonly willDraw: () => boolean,
  ) {}

  logLikelihoodsAt(state: Start): Float64Array {
    if (!this.byPartition || !isSame(this.byPartition, state)) {
      this.byPartition = { ...state, logLikelihoods: this.workspace.logLikelihoods(state.tree, state.values) };
      this.adopt(state);
    }
    return this.byPartition.logLikelihoods.slice();
  }

  /** The last pass was of the chain's new state. */
  adopt(state: Start): void {
    if (this.willDraw() && !this.workspace.likelihood.hasDrawnCategories) this.keepWeights(state);
  }

  /** It was so for these partitions, and the others are as they were. */
  adoptPartly(before: Start, after: Start, partitions: number[]): void {
    if (isSame(this.weighed, before)) this.keepWeights(after, partitions);
  }

  /** Readies the likelihood for one draw of the categories. */
  prepareDraw(state: Start): void {
    if (isSame(this.weighed, state)) {
      this.workspace.useValues(state.values);
    } else {
      this.workspace.logLikelihood(state.tree, state.values);
      this.keepWeights(state);
    }
    this.weighed = undefined;
  }

  private keepWeights(state: Start, partitions?: number[]): void {
    this.workspace.likelihood.keepCategoryWeights?.(partitions && this.workspace.processesOf(partitions));
    this.weighed = state;
  }
}
