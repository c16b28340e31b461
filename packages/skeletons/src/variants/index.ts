export {
  bcgsImplicit,
  bmgsImplicit,
  type ImplicitProcess,
  type ImplicitSkeleton,
} from "./implicit-q.js";
export { bcgsIterated, bcgsIteratedWith, bmgsIterated, bmgsIteratedWith } from "./iterated.js";
export { bcgsIroT, bmgsT } from "./t-fix.js";
