/** The papers that methods cite in their facts. */
export const papers = {
  parallel: "Schmitt, Parallel orthogonalization techniques, 2023",
  survey:
    "Carson, Lund, Rozložník and Thomas, An overview of block Gram-Schmidt methods and their " +
    "stability properties, 2020",
  blockStab: "Lund and others, the BlockStab toolbox",
  iterated: "Hoffmann, Iterative algorithms for Gram-Schmidt orthogonalization, 1989",
  cgsRounding:
    "Giraud, Langou, Rozložník and van den Eshof, Rounding error analysis of the classical " +
    "Gram-Schmidt orthogonalization process, 2005",
  mixedGramSchmidt:
    "Yamazaki, Tomov, Kurzak, Dongarra and Barlow, Mixed-precision block Gram Schmidt " +
    "orthogonalization, 2015",
  selective:
    "Giraud and Langou, A robust criterion for the modified Gram-Schmidt algorithm with " +
    "selective reorthogonalization, 2003",
  lowSync:
    "Swirydowicz, Langou, Ananthan, Yang and Thomas, Low synchronization GMRES algorithms, 2018",
  randomizedHouseholder: "Grigori and Timsit, Randomized Householder QR, 2024",
  randomizedGramSchmidt:
    "Balabanov and Grigori, Randomized Gram-Schmidt process with application to GMRES, 2022",
  randomizedBlock:
    "Balabanov and Grigori, Randomized block Gram-Schmidt process for solution of linear " +
    "systems and eigenvalue problems, 2021",
  adaptiveStep:
    "Ernstbrunner and Gansterer, Adaptive s-step GMRES with randomized and truncated " +
    "low-synchronization orthogonalization, 2025",
  caGmresThesis:
    "Ernstbrunner, Implementation and experimental comparison between the communication " +
    "avoiding-generalized minimal residual method and standard GMRES, 2019",
  randomizedStep:
    "Yan, Improving stability and performance of s-step Krylov subspace methods with " +
    "randomization, 2025",
  twoStage:
    "Yamazaki, Higgins, Boman and Szyld, Two-stage block orthogonalization to improve " +
    "performance of s-step GMRES, 2024",
  caGmres:
    "Yamazaki, Anzt, Tomov, Hoemmen and Dongarra, Improving the performance of CA-GMRES on " +
    "multicores with multiple GPUs, 2014",
  domainDecomposition:
    "Boman, Heroux, Hoemmen, Rajamanickam, Tomov and Yamazaki, Domain decomposition " +
    "preconditioners for communication-avoiding Krylov methods on distributed GPUs, 2014",
  mixedGmres:
    "Lindquist, Luszczek and Dongarra, Accelerating restarted GMRES with mixed precision " +
    "arithmetic, 2021",
  gmresRoutines:
    "Frayssé, Giraud and Gratton, Algorithm 881: a set of flexible GMRES routines for real and " +
    "complex arithmetics on high-performance computers, 2008",
  organization: "Hanson and Kincaid, Notes on GMRES algorithm organization, 2005",
  reconstruction:
    "Ballard, Demmel, Grigori, Jacquelin, Knight and Nguyen, Reconstructing Householder vectors " +
    "from tall-skinny QR, 2015",
  backwardError:
    "Buttari, Higham, Mary and Vieublé, A modular framework for the backward error analysis of " +
    "GMRES, 2024",
} as const;
