/** The papers that methods cite in their facts. */
export const papers = {
  survey:
    "Carson, Lund, Rozložník and Thomas, An overview of block Gram-Schmidt methods and their " +
    "stability properties, 2020",
  blockStab: "Lund and others, the BlockStab toolbox",
  twoStage:
    "Yamazaki, Higgins, Boman and Szyld, Two-stage block orthogonalization to improve " +
    "performance of s-step GMRES, 2024",
  reconstruction:
    "Ballard, Demmel, Grigori, Jacquelin, Knight and Nguyen, Reconstructing Householder vectors " +
    "from tall-skinny QR, 2015",
  gmresRoutines:
    "Frayssé, Giraud and Gratton, Algorithm 881: a set of flexible GMRES routines for real and " +
    "complex arithmetics on high-performance computers, 2008",
} as const;
