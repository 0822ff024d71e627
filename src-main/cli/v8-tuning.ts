/** Settings of the JavaScript engine that suit the samplers. None changes a result. */
import { setFlagsFromString } from 'node:v8';

/** Every worker compiles the samplers for itself, which takes much of a short run. */
const LESS_INLINING = '--max-inlined-bytecode-size-cumulative=200';
/** Only Node 20 has this flag. Later versions have a quicker compiler for code that is not yet hot. */
const LATER_OPTIMISING = '--interrupt-budget=200000';
const FULL_YOUNG_HEAP = '--semi-space-growth-factor=16';

/** Best called once the workers have started. After any change of flags, a new one must parse Node's own modules. */
export function tuneV8ForSampling(): void {
  setFlagsFromString(`${LESS_INLINING} ${FULL_YOUNG_HEAP}`);
  if (process.versions.node.startsWith('20.')) setFlagsFromString(LATER_OPTIMISING);
}
