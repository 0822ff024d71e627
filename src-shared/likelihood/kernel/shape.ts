// The forms of process that have arithmetic of their own. The kernel and its caller both read this file.
export enum Shape {
  General,
  /** All rates are equal, and so are all frequencies. */
  Symmetric,
  /** Four states with one rate for all transversions (Tamura & Nei 1993), in the spectrum of `tamuraNeiSpectrum`. */
  TamuraNei,
}
