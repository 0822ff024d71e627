/** Calibration of `auto` on unrooted trees. */
import { calibrate } from './calibration';

export default () => calibrate('gamma-dirichlet:4,3', 1001);
