// The likelihood kernel, in AssemblyScript. `kernel-module.ts` declares these functions for TypeScript.
export { branchCurvature, branchLogLikelihood, branchSlope } from './branch';
export { peel } from './peel';
export { peelCherry, tabulatesCherries } from './cherry';
export { drawnBranchLogLikelihood, peelDrawn } from './drawn';
export { nodeLogLikelihood, weighCategories } from './node';
export { allocateSets, graftingCost, joinSets } from './parsimony';
export { loadBranch } from './profile';
export { addSegment, adoptProcess, processAddress, reserveBuffers, setCategory, setCell, setWeight } from './segment';
export { sumProbabilities } from './sites';
