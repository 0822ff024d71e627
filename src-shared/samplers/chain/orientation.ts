/**
 * Which way each node of a linked tree faces. A node keeps one summary, such as a partial likelihood, of all that lies
 * behind one of its ports. That summary has at most one reader, so those that include a node form a single path from it.
 */
import { nodeOf } from './ports';

const FORGOTTEN = -1;

export class Orientation {
  /** By node: the port through which its summary leaves. */
  readonly facing: Int32Array;

  /** `back` gives the port at the other end of each port's branch. */
  constructor(private readonly back: Int32Array) {
    this.facing = new Int32Array(nodeOf(back.length));
  }

  /** Forgets every summary that includes a node. */
  forget(start: number): void {
    const { facing, back } = this;
    for (let node = start; facing[node] !== FORGOTTEN;) {
      const arrival = back[facing[node]];
      facing[node] = FORGOTTEN;
      node = nodeOf(arrival);
      if (facing[node] === arrival) return;
    }
  }

  /** Before a port gets a new partner. A summary that leaves through it still holds. */
  unplug(port: number): void {
    if (this.facing[nodeOf(port)] !== port) this.forget(nodeOf(port));
  }

  forgetAll(): void {
    this.facing.fill(FORGOTTEN);
  }
}
