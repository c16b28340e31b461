// The breakdown reaches the caller only if both entries use the same class for it.
import { BreakdownError, qr } from "orthoblock";
import { world } from "orthoblock/mpi";

try {
  qr([[0]], { muscle: "cholqr", ranks: world() });
} catch (error) {
  console.log(error instanceof BreakdownError);
}
