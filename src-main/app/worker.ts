/** The entry of each utility process. */
import { serveJobs } from '../runs/worker';

const receive = serveJobs((message) => process.parentPort.postMessage(message));
process.parentPort.on('message', ({ data }) => receive(data));
