// A QR factorization from a skeleton and a muscle, without the umbrella.
import { compose, loadBlock, plainSpace } from "@orthoblock/core";
import { cholQr2 } from "@orthoblock/muscles";
import { bcgsIro } from "@orthoblock/skeletons";

const space = plainSpace(3);
const X = loadBlock(space, { rows: 3, cols: 2, data: [1, 2, 2, 3, 0, 3] });
const { R } = compose(bcgsIro, cholQr2, { blockSize: 1 }).factor(space, X);
console.log(JSON.stringify([...R.toDense().data]));
space.close();
