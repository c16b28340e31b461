export { bcgsIroT, bmgsT } from "./t-fix.js";
export { bcgsIterated, bmgsIterated, bcgsIteratedWith, bmgsIteratedWith } from "./iterated.js";
export { bcgsImplicit, bmgsImplicit, type ImplicitProcess, type ImplicitSkeleton } from "./implicit-q.js";
