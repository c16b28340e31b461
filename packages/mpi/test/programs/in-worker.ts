import { world } from "@orthoblock/mpi";

world();
