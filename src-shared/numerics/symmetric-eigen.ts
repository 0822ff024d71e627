/** The eigenvalues and eigenvectors of a symmetric matrix. */
import { range } from 'd3-array';
import { EigenvalueDecomposition } from 'ml-matrix';

export interface Eigen {
  /** In rising order. */
  values: number[];
  /** One for each value, of length 1. */
  vectors: number[][];
}

/** Up to this size, Jacobi's rotations are quicker than the library, whose time goes mostly to its set-up. */
const MOST_ROTATED = 4;
/** They converge quadratically, so only a matrix with an entry that is no number gets this far. */
const MOST_SWEEPS = 20;
/** An entry is left once it is this small beside the two on the diagonal. */
const NEGLIGIBLE = Number.EPSILON / 16;

const entries = new Float64Array(MOST_ROTATED * MOST_ROTATED);
const basis = new Float64Array(MOST_ROTATED * MOST_ROTATED);

/** Turns two lines of cells into each other. Each line is given by its first cell. */
function turn(
  cells: Float64Array,
  first: number,
  second: number,
  step: number,
  size: number,
  cos: number,
  sin: number,
) {
  for (let at = 0; at < size * step; at += step) {
    const kept = cells[first + at];
    cells[first + at] = cos * kept - sin * cells[second + at];
    cells[second + at] = sin * kept + cos * cells[second + at];
  }
}

/** Clears one entry off the diagonal, and says whether there was anything to clear. */
function rotate(size: number, row: number, column: number): boolean {
  const entry = entries[row * size + column];
  const ofRow = entries[row * size + row];
  const ofColumn = entries[column * size + column];
  if (Math.abs(entry) <= NEGLIGIBLE * (Math.abs(ofRow) + Math.abs(ofColumn))) return false;
  const cotangent = (ofColumn - ofRow) / (2 * entry);
  const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
  const cos = 1 / Math.sqrt(1 + tangent * tangent);
  turn(entries, row * size, column * size, 1, size, cos, tangent * cos);
  turn(entries, row, column, size, size, cos, tangent * cos);
  turn(basis, row * size, column * size, 1, size, cos, tangent * cos);
  entries[row * size + column] = entries[column * size + row] = 0;
  return true;
}

function byRotations(matrix: number[][]): Eigen {
  const size = matrix.length;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      entries[row * size + column] = matrix[row][column];
      basis[row * size + column] = +(row === column);
    }
  }
  for (let sweep = 0, isRotating = true; sweep < MOST_SWEEPS && isRotating; sweep++) {
    isRotating = false;
    for (let row = 0; row < size; row++) {
      for (let column = row + 1; column < size; column++) isRotating = rotate(size, row, column) || isRotating;
    }
  }
  const valueOf = (row: number) => entries[row * size + row];
  const rising = range(size).sort((first, second) => valueOf(first) - valueOf(second));
  return {
    values: rising.map(valueOf),
    vectors: rising.map((row) => matrix.map((_, column) => basis[row * size + column])),
  };
}

export function symmetricEigen(matrix: number[][]): Eigen {
  if (matrix.length <= MOST_ROTATED) return byRotations(matrix);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return { values: realEigenvalues, vectors: eigenvectorMatrix.transpose().to2DArray() };
}
