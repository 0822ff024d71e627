/** An answer from the main process that follows the state it was asked with. */
import { untrack } from 'svelte';
import { messageOf } from './ipc.svelte';

/**
 * Asks again whenever state that `ask` reads (before its first await) changes. At most one question is under way:
 * changes in the meantime are gathered into one more. The last answer stays on show until the next arrives.
 * Create it while a component initialises.
 */
export class Query<Answer> {
  value: Answer | undefined = $state.raw();
  error: string | null = $state(null);
  loading = $state(true);
  private round = $state(0);

  constructor(ask: () => Promise<Answer>) {
    let underWay = false;
    let outdated = false;
    const settle = async (answer: Promise<Answer>) => {
      try {
        this.value = await answer;
        this.error = null;
      } catch (error) {
        this.error = messageOf(error);
      }
      underWay = false;
      if (outdated) this.refresh();
      else this.loading = false;
    };
    $effect(() => {
      void this.round;
      outdated = underWay;
      if (underWay) return;
      underWay = true;
      this.loading = true;
      void settle((async () => ask())());
    });
  }

  refresh(): void {
    untrack(() => this.round++);
  }
}
