/**
 * A fault that the user can mend: a bad file or a setting that cannot work.
 * The message names the place, the cause and the mend, and is shown as it is.
 */
export class InputError extends Error {
  override readonly name = 'InputError';
}
