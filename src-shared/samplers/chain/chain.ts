/**
 * A Markov chain's present state, and the Metropolis–Hastings decision that every move ends in.
 *
 * A move either edits the linked tree in place, says what it changed, and undoes that if refused; or it offers a whole
 * new sample. It gives its Hastings ratio, and the chain evaluates the prior.
 * The target is  likelihood^power · prior;  with a reference it is  (likelihood · prior)^power · reference^(1 − power).
 */
import type { Likelihood } from '../../likelihood/likelihood';
import type { Model } from '../../models/model';
import type { Edit } from '../../models/priors/term';
import { exp, log } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { sum } from '../../numerics/special';
import type { Tree } from '../../trees/tree';
import type { TreeKindName } from '../../trees/tree-kinds';
import { logPrior, type Sample } from '../base/recorder';
import type { Workspace } from '../base/workspace';
import type { Focus } from '../learned/focus';
import { LinkedDatedTree } from './linked-dated-tree';
import { LinkedTimeTree } from './linked-time-tree';
import type { LinkedTree } from './linked-tree';
import { LinkedUnrootedTree } from './linked-unrooted-tree';
import { Passes } from './passes';
import { PriorTracker } from './prior-tracker';
import { followReference, type Reference } from './reference';

/** What one kind of move has done. */
export interface Tally {
  tried: number;
  accepted: number;
  work: number;
}

export const emptyTally = (): Tally => ({ tried: 0, accepted: 0, work: 0 });

/** The logarithms of the moves' step sizes, by name. */
export type Steps = Record<string, number>;

/** Bactrian proposals do best at about this acceptance (Yang & Rodríguez 2013). */
const TARGET_ACCEPTANCE = 0.3;
/** The JavaScript around one decision, and around one node of a whole tree, in the units of `Likelihood.work`. */
const DECISION_WORK = 400;
const NODE_WORK = 25;
export const VISIT_WORK = 120;
/** Levels this far apart fill the unit interval most evenly, so that no place goes unvisited for long. */
export const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

/** A dated tree is a time tree whose tips need not be level, and whose rates need not be 1. */
export type StateKind = TreeKindName | 'dated';

const stateKindOf = ({ dating, treeKind }: Model): StateKind => (dating ? 'dated' : treeKind.name);

const LINKED_TREES = { unrooted: LinkedUnrootedTree, time: LinkedTimeTree, dated: LinkedDatedTree };

const makeLinkedTree = ({ likelihood, model }: Workspace) => new LINKED_TREES[stateKindOf(model)](likelihood);

export class Chain {
  readonly model: Model;
  readonly likelihood: Likelihood;
  readonly passes: Passes;
  values!: Float64Array;
  logLikelihood!: number;
  steps: Steps = {};
  /** How strongly step sizes follow each decision; 0 after warm-up. */
  adaptation = 0;
  power = 1;
  /** Whether sweeps make their moves of the tree given drawn rate categories. The posterior alone allows that. */
  drawsCategories = false;
  /** Where moves go most often; null for everywhere alike. */
  focus: Focus | null = null;
  tally = emptyTally();
  /** For tests: every term of the prior is also computed afresh after each edit, and a difference is an error. */
  checksPrior = false;
  /** The tree as last loaded or offered; null once the linked one is being edited. */
  private plain: { tree: Tree; logPrior: number } | null = null;
  private linked: LinkedTree | null = null;
  /** Whether the linked tree still has the shape of a refused offer. */
  private strayed = false;
  /** Null whenever the linked tree has changed otherwise than by edits. */
  private priorTracker: PriorTracker | null = null;
  private logReference = 0;
  /** Of the tree as it has been edited. It is renewed with `priorTracker`. */
  private editedLogReference?: () => number;
  /** The last tour went to the places whose chance is above this. */
  private level?: number;

  constructor(
    readonly workspace: Workspace,
    readonly random: Random,
    readonly reference: Reference | null = null,
  ) {
    this.model = workspace.model;
    this.likelihood = workspace.likelihood;
    this.passes = new Passes(workspace, () => this.drawsCategories);
  }

  load(sample: Sample): void {
    this.take(sample, logPrior(this.model, sample), this.reference?.logDensity(sample.tree, sample.values) ?? 0);
  }

  get sample(): Sample {
    return { tree: this.settle().tree, values: this.values, logLikelihood: this.logLikelihood };
  }

  /** The target's power of the likelihood, in effect: a reference resembles the posterior, so it makes up the rest. */
  get sharpness(): number {
    return this.reference ? 1 : this.power;
  }

  /**
   * Draws each site's rate category, so that moves of the tree cost less. Until `sumCategories`, the chain's
   * log-likelihood is the one given those draws, and the parameters must stay as they are.
   */
  drawCategories(): void {
    if (this.likelihood.hasDrawnCategories) return;
    this.passes.prepareDraw(this.sample);
    this.likelihood.drawCategories(this.random);
    this.unlink();
    const linked = this.link();
    this.logLikelihood = linked.logLikelihoodAt(linked.innerNode(0));
  }

  sumCategories(): void {
    if (!this.likelihood.hasDrawnCategories) return;
    this.settle();
    this.likelihood.sumCategories();
    this.unlink();
    this.logLikelihoodsByPartition();
  }

  /** Each partition's part of the log-likelihood, which is set to their sum. */
  logLikelihoodsByPartition(): Float64Array {
    const byPartition = this.passes.logLikelihoodsAt(this.sample);
    this.logLikelihood = sum(byPartition);
    return byPartition;
  }

  /** The tree to edit. Call at the start of each move. */
  edit(): LinkedTree {
    const linked = this.link();
    if (this.strayed) this.morph(linked, this.settle().tree);
    this.strayed = false;
    this.plain = null;
    if (this.reference && !this.priorTracker)
      this.editedLogReference = followReference(this.reference, linked, this.values, this.logReference);
    this.priorTracker ??= new PriorTracker(this.model.priorTerms, linked, this.values, this.checksPrior);
    return linked;
  }

  /** The same, for a move that knows one kind of tree. */
  editAs<Kind extends LinkedTree>(kind: new (likelihood: Likelihood) => Kind): Kind {
    const linked = this.edit();
    if (linked instanceof kind) return linked;
    throw new Error('A move was made on the wrong kind of tree.');
  }

  /** The present tree, and by its node the linked tree's port towards the parent. Call before `edit`. */
  locateNodes(): { tree: Tree; ports: Int32Array } {
    const { tree } = this.settle();
    const ports = this.morph(this.link(), tree);
    this.strayed = false;
    return { tree, ports };
  }

  /** Decides on an edit that has been made. */
  acceptsEdit(edit: Edit, logLikelihood: number, logHastings: number): boolean {
    const { linked, priorTracker } = this;
    if (!linked || !priorTracker) throw new Error('A move edited the tree without asking for it.');
    this.plain = null;
    const logReference = this.editedLogReference?.() ?? 0;
    if (!this.decide(logLikelihood, priorTracker.change(edit), logReference, logHastings)) {
      priorTracker.undo(edit);
      return false;
    }
    this.logLikelihood = logLikelihood;
    this.logReference = logReference;
    return true;
  }

  /** Decides on a whole sample. Its log-likelihood is computed unless given. */
  offer(tree: Tree, values: Float64Array, logHastings: number, known?: number): boolean {
    this.likelihood.work += NODE_WORK * tree.parent.length;
    const prior = logPrior(this.model, { tree, values });
    if (!Number.isFinite(prior)) return this.refuse();
    const logLikelihood = known ?? this.workspace.logLikelihood(tree, values);
    const logReference = this.reference?.logDensity(tree, values) ?? 0;
    if (!this.decide(logLikelihood, prior - this.settle().logPrior, logReference, logHastings)) return false;
    this.take({ tree, values, logLikelihood }, prior, logReference);
    if (known === undefined) this.passes.adopt({ tree, values });
    return true;
  }

  /** Decides on a tree like the present one, computing only what differs. */
  offerNearby(tree: Tree, logHastings: number): boolean {
    this.settle();
    const linked = this.link();
    this.morph(linked, tree);
    const accepted = this.offer(tree, this.values, logHastings, linked.logLikelihoodAt(linked.morphedNode));
    this.linked = linked;
    this.strayed = !accepted;
    return accepted;
  }

  /**
   * Draws the places at which one tour tries its move. The test takes the key of the tips on one side of a branch, and the
   * move must keep that split. One draw serves the whole tour, so that its places lie together and share their partials.
   */
  drawPlaces(): (side: number) => boolean {
    const { focus, likelihood } = this;
    const level = (this.level = ((this.level ?? this.random.uniform()) + GOLDEN_STEP) % 1);
    return (side) => {
      likelihood.work += VISIT_WORK;
      return !focus || level < focus.chanceAt(side);
    };
  }

  /** Counts a proposal that needs no decision. */
  refuse(): false {
    this.likelihood.work += DECISION_WORK;
    this.tally.tried++;
    return false;
  }

  stepSize(name: string, initial: number): number {
    this.steps[name] ??= log(initial);
    return exp(this.steps[name]);
  }

  /** A symmetric step that avoids wasting a proposal on a tiny change. */
  step(name: string, initial: number): number {
    const { random } = this;
    const mode = random.uniform() < 0.5 ? -0.95 : 0.95;
    return this.stepSize(name, initial) * (mode + 0.31 * random.normal());
  }

  tune(name: string, accepted: boolean, largest = 5, target = TARGET_ACCEPTANCE): void {
    const tuned = this.steps[name] + this.adaptation * (+accepted - target);
    if (this.adaptation > 0) this.steps[name] = Math.min(tuned, log(largest));
  }

  private decide(logLikelihood: number, logPriorChange: number, logReference: number, logHastings: number): boolean {
    const { power, tally } = this;
    const background = this.reference
      ? power * logPriorChange + (1 - power) * (logReference - this.logReference)
      : logPriorChange;
    const logRatio = power * (logLikelihood - this.logLikelihood) + background + logHastings;
    if (!Number.isFinite(logLikelihood) || !this.random.accepts(logRatio)) return this.refuse();
    this.likelihood.work += DECISION_WORK;
    tally.tried++;
    tally.accepted++;
    return true;
  }

  private take({ tree, values, logLikelihood }: Sample, logPrior: number, logReference: number): void {
    this.plain = { tree, logPrior };
    this.unlink();
    this.values = values;
    this.logLikelihood = logLikelihood;
    this.logReference = logReference;
  }

  private unlink(): void {
    this.linked = null;
    this.priorTracker = null;
  }

  private link(): LinkedTree {
    if (!this.linked) {
      const { tree } = this.settle();
      this.linked = this.workspace.keep(makeLinkedTree);
      this.linked.load(tree);
      this.strayed = false;
    }
    this.workspace.useValues(this.values);
    return this.linked;
  }

  private morph(linked: LinkedTree, tree: Tree): Int32Array {
    this.priorTracker = null;
    return linked.morph(tree);
  }

  private settle(): { tree: Tree; logPrior: number } {
    if (this.plain) return this.plain;
    if (!this.linked) throw new Error('A chain was used before it had a state.');
    const tree = this.linked.toTree();
    this.plain = { tree, logPrior: logPrior(this.model, { tree, values: this.values }) };
    return this.plain;
  }
}
