/**
 * Whether a linked tree keeps its groups, at a constant cost for most edits.
 *
 * Every node lies in the region of the smallest group around it, and a group's stem is the one branch that leaves it.
 * The groups hold as long as each new branch lies within a region or is one of those stems. Only an edit that does
 * otherwise has the whole tree looked at.
 */
import type { Edit, GroupWatcher } from '../../models/priors/term';
import { NO_GROUP, type Groups } from '../../trees/groups';
import type { LinkedTree } from './linked-tree';
import { nextPort, nodeOf, previousPort } from './ports';

interface Regions {
  byNode: Int32Array;
  /** By group, the ports at its stem's two ends. */
  inside: Int32Array;
  outside: Int32Array;
}

const BROKEN = -1;

export class LinkedGroupWatcher implements GroupWatcher {
  private regions: Regions;
  private earlier: Regions;
  private readonly rewired: number[];

  constructor(
    private readonly tree: LinkedTree,
    private readonly groups: Groups,
  ) {
    const regions = this.survey();
    if (!regions) throw new Error('A chain’s tree lacks a group that it must have.');
    this.regions = this.earlier = regions;
    this.rewired = tree.listRewiredPorts();
  }

  holdAfter({ changesTopology }: Edit): boolean {
    this.earlier = this.regions;
    if (!changesTopology) return true;
    const isHarmless = this.rewired.every((port) => this.keepsRegions(port));
    this.rewired.length = 0;
    if (isHarmless) return true;
    const regions = this.survey();
    if (regions) this.regions = regions;
    return regions !== null;
  }

  undo(): void {
    this.regions = this.earlier;
  }

  nodeOf(group: number): number {
    return nodeOf(this.regions.inside[group]);
  }

  private keepsRegions(port: number): boolean {
    const { byNode, inside, outside } = this.regions;
    const other = this.tree.back[port];
    const isStem = (from: number, to: number) => {
      const group = byNode[nodeOf(from)];
      return group !== NO_GROUP && inside[group] === from && outside[group] === to;
    };
    return byNode[nodeOf(port)] === byNode[nodeOf(other)] || isStem(port, other) || isStem(other, port);
  }

  /** Null if a group is broken. */
  private survey(): Regions | null {
    const { tree } = this;
    const { sets, aroundTip, aroundGroup } = this.groups;
    const byNode = new Int32Array(2 * tree.tipCount).fill(NO_GROUP);
    const [inside, outside] = [new Int32Array(sets.length), new Int32Array(sets.length)];
    byNode.set(aroundTip);
    // The region that the subtree last visited leads into.
    let region = NO_GROUP;
    const countTips = (port: number): number => {
      if (!tree.isInner(port)) {
        region = aroundTip[nodeOf(port)];
        return 1;
      }
      const first = countTips(tree.back[nextPort(port)]);
      const firstRegion = region;
      const second = first === BROKEN ? BROKEN : countTips(tree.back[previousPort(port)]);
      if (second === BROKEN || region !== firstRegion) return BROKEN;
      byNode[nodeOf(port)] = region;
      if (region !== NO_GROUP && first + second === sets[region].length) {
        inside[region] = port;
        outside[region] = tree.back[port];
        region = aroundGroup[region];
      }
      return first + second;
    };
    return countTips(tree.back[tree.anchor]) === BROKEN ? null : { byNode, inside, outside };
  }
}
