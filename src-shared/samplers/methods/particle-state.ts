/** The state of a particle MCMC chain, and the updates that `pg`, `pgas`, `ipmcmc` and `pmmh` build from. */
import type { Random } from '../../numerics/random';
import { particlesOf } from '../../settings/method-settings';
import type { Sample, Start } from '../base/recorder';
import type { Workspace } from '../base/workspace';
import { Chain, emptyTally, type Steps } from '../chain/chain';
import { jointParameters, stepJointly } from '../chain/moves/joint';
import { sweeper, type Tallies } from '../chain/sweep';
import type { ProposalFit } from '../forest/learned/fit';
import { ForestSweep, type SweepOptions, type SweepResult, type Trajectory } from '../forest/sweep';
import { plainFit } from '../learned/block-fit';
import { wholeBlock } from '../learned/parameter-blocks';
import { ParameterModel } from '../learned/parameter-model';

/** What a pilot hands to the chains. */
export interface Tuning {
  fit: ProposalFit;
  particles: number;
  steps: Steps;
}

/** Of all a chain's iterations. */
export interface SweepTotals {
  sweeps: number;
  /** How often its tree gave way to one that shared no merge with it. */
  renewals: number;
  essByRank: number[];
}

export interface ParticleState {
  sample: Sample;
  /** Null under a learned proposal, which has only one path to a tree. */
  trajectory: Trajectory | null;
  /** The estimate of the SMC run that it came from. */
  logZ: number;
  steps: Steps;
  totals: SweepTotals;
}

export function addSweep(totals: SweepTotals, essByRank: number[], renewed: boolean): SweepTotals {
  return {
    sweeps: totals.sweeps + 1,
    renewals: totals.renewals + +renewed,
    essByRank: totals.essByRank.map((total, rank) => total + (essByRank[rank] ?? 0)),
  };
}

const makeSweep = (workspace: Workspace) => new ForestSweep(workspace, workspace.analysis.settings);

export function sweepFor(workspace: Workspace, tuning?: Tuning): ForestSweep {
  if (!tuning) return workspace.keep(makeSweep);
  return new ForestSweep(workspace, { ...workspace.analysis.settings, fit: tuning.fit });
}

export class ParticleUpdates {
  readonly tallies: Tallies = {};
  /** The pilot's approximation of the parameters' posterior. */
  readonly parameterModel?: ParameterModel;

  constructor(
    readonly workspace: Workspace,
    readonly random: Random,
    private readonly tuning?: Tuning,
    private readonly sweep = sweepFor(workspace, tuning),
  ) {
    this.parameterModel = tuning && new ParameterModel(workspace.model.parameters, tuning.fit.normal);
  }

  /** Runs SMC and draws one particle. The work goes to the named tally; the caller counts what came of it. */
  runSmc(name: string, values: Float64Array, options: Partial<SweepOptions>): SweepResult {
    const { workspace, tuning } = this;
    const { settings } = workspace.analysis;
    const { resampling, resampleBelow } = settings;
    const particles = tuning?.particles ?? particlesOf(settings);
    const policy = { particles, resampling, resampleBelow, mayDieOut: tuning !== undefined, ...options };
    const before = workspace.likelihood.work;
    const result = this.sweep.run(values, policy, this.random);
    (this.tallies[name] ??= emptyTally()).work += workspace.likelihood.work - before;
    return result;
  }

  count(name: string, accepted: boolean): void {
    this.tallies[name].tried++;
    if (accepted) this.tallies[name].accepted++;
  }

  /** The chain at an SMC run's particle. */
  moveTo(chain: Pick<ParticleState, 'steps' | 'totals'>, { sample, trajectory, logZ }: SweepResult): ParticleState {
    return { steps: chain.steps, totals: chain.totals, sample, trajectory: this.tuning ? null : trajectory, logZ };
  }

  /** A given start is the reference of a conditional SMC run, which supplies the rest of a state. */
  start(given?: Start | null): ParticleState {
    const { model, tipCount } = this.workspace;
    const values = given?.values ?? model.parameters.startingValues();
    const reference = given ? this.sweep.referenceOf(given.tree) : undefined;
    const totals = { sweeps: 0, renewals: 0, essByRank: new Array<number>(tipCount - 1).fill(0) };
    const result = this.runSmc('SMC', values, { reference, mayDieOut: false });
    return this.moveTo({ steps: this.tuning?.steps ?? {}, totals }, result);
  }

  /** The tree given the parameters, by conditional SMC. */
  regrow(state: ParticleState, ancestorSampling: boolean): ParticleState {
    const reference = state.trajectory ?? this.sweep.referenceOf(state.sample.tree);
    const result = this.runSmc('Conditional SMC', state.sample.values, { reference, ancestorSampling });
    this.count('Conditional SMC', result.moved);
    const totals = addSweep(state.totals, result.essByRank, result.renewed);
    // A learned proposal rebuilds the reference with rounding of its own, which must not pass for movement.
    const sample = this.tuning && !result.moved ? state.sample : result.sample;
    return this.moveTo({ ...state, totals }, { ...result, sample });
  }

  /**
   * The parameters given the tree, by a Metropolis–Hastings step of each on the log scale. After a pilot they also move
   * together with the tree's scale, with which some are nearly confounded.
   */
  stepParameters(state: ParticleState, adaptation: number): ParticleState {
    const { model, likelihood } = this.workspace;
    if (model.parameters.size === 0) return state;
    const chain = new Chain(this.workspace, this.random);
    chain.load(state.sample);
    chain.steps = { ...state.steps };
    chain.adaptation = adaptation;
    sweeper(chain, { 'single-parameter': 1 }, {}, this.tallies)();
    if (this.tuning) {
      const before = likelihood.work;
      chain.tally = this.tallies[jointParameters.id] ??= emptyTally();
      stepJointly(chain, wholeBlock(chain.model), plainFit(this.tuning.fit.normal));
      chain.tally.work += likelihood.work - before;
    }
    const { sample, steps } = chain;
    // Discarded merges are draws from the tree prior, so a new value of that prior comes with new ones.
    const changed = model.treePrior.rooted && model.treeRate(sample.values) !== model.treeRate(state.sample.values);
    const trajectory = changed && state.trajectory ? { ...state.trajectory, discarded: null } : state.trajectory;
    return { ...state, sample, trajectory, steps };
  }
}
