import { clipboard } from 'electron';
import type { Handlers } from '../../../src-shared/contracts/ipc/channel';
import type { shellChannels } from '../../../src-shared/contracts/ipc/shell';
import { diagnosticsText } from '../../runs/diagnostics';
import type { AppContext } from '../context';
import { log } from '../log';

export const shellHandlers = (context: AppContext): Handlers<typeof shellChannels> => ({
  'shell.ready': () => context.pageIsReady(),
  'shell.copy': ({ text }) => clipboard.writeText(text),
  'shell.copyDiagnostics': () =>
    clipboard.writeText(diagnosticsText(log, context.workspace.projectIfAny?.runs.list() ?? [])),
  'shell.fault'({ stack }) {
    // Only the frames, since the message may quote the user's data.
    log.write(['Fault in the page', ...stack.split('\n').filter((line) => /^\s+at /.test(line))].join('\n'));
  },
  async 'shell.chooseData'() {
    const title = 'Import alignments, trait tables, trees or logs';
    context.openFiles(await context.files.askToOpen({ title, multiple: true }));
  },
});
