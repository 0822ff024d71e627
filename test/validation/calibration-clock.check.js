/** Calibration of `auto` on clock trees, with the coalescent's rate estimated. */
import { calibrate } from './calibration';

export default () => calibrate('coalescent', 1);
