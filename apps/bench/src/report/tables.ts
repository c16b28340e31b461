// The sections of the page, in order. Their text holds no measured figure.
interface Section {
  readonly title: string;
  readonly text?: string;
}

const TABLES = {
  "native-qr": {
    title: "QR on the native back end",
    text: `Both sides work in place on warm memory. LAPACK is geqrf and orgqr. OpenBLAS CholQR2 is syrk, potrf,
trtri and trmm, twice; it checks nothing, and breaks down near κ = 1e8.`,
  },
  answers: {
    title: "Time to an answer",
    text: `Each time runs from the CSR arrays to a true relative residual of 1e-8, for a random b, set-up included. Our
call names no method and no preconditioner. PETSc's best is the fastest, in a trial, of hypre, GAMG, MUMPS and block ICC
or ILU, on one rank or on all, whichever wins the run. It uses CG where A is definite, and otherwise GMRES(30).
SciPy's \`splu\` is "unavailable" where it takes over 15 seconds. WebAssembly can come out ahead of the native back end,
which gives its memory back between runs and so pays for fresh pages each time.`,
  },
  "native-solve": { title: "GMRES on the native back end" },
  "least-squares": {
    title: "Sparse least squares",
    text: `The error is ‖Aᵀr‖/‖Aᵀb‖. SciPy's \`lsmr\` gets the fewest iterations that bring it to 1e-8, and no stopping test of
its own. Where the columns are random, both sides wait for the last-level cache.`,
  },
  roofline: {
    title: "Share of the roofline",
    text: `The roofline is the larger of flops over the peak rate and bytes over the bandwidth. For QR it is that of
CholQR2 at every κ: 4mn² flops, three reads and two writes. For GMRES it is one read of the matrix's values and
of the basis in each iteration. Data that stays in cache can beat it.`,
  },
  "first-use": {
    title: "A first call, and busy cores",
    text: `A first call runs in a new process on an ordinary array. Copies, page faults and starting threads count;
importing the library does not, on either side. A spinning thread takes each core that is not free.`,
  },
  growth: {
    title: "Ten times the size",
    text: "The larger QR input is the smaller one stacked on itself. Its residual is checked on the last copy.",
  },
  "wasm-qr": { title: "QR on WebAssembly" },
  "small-qr": {
    title: "Small matrices beside JavaScript libraries",
    text: "Each run is the mean of a batch of warm calls. mathjs forms the full square Q.",
  },
  dense: {
    title: "Dense products, factorizations and triangular solves",
    text: `Both sides work in place on ordinary arrays, and OpenBLAS runs gemm, potrf, getrf and trsm. The time on
WebAssembly includes copying the arrays in and out. The error is a backward error, measured on one vector.`,
  },
  composition: { title: "The cost of composing" },
  randomized: {
    title: "Sketches and randomized QR",
    text: "The error of a sketch is its relative change of the Frobenius norm.",
  },
  "wasm-solve": {
    title: "GMRES on WebAssembly",
    text: "`gmres` reorthogonalizes, and PETSc's default does not. Times with ILU(0) include its set-up.",
  },
  "s-step": {
    title: "The default solver, and where its time goes",
    text: "The split comes from one more run, in which the products are not fused with other work.",
  },
  papers: {
    title: "Beside the papers' speed-ups",
    text: `The papers measured other matrices on other hardware, where reductions cost far more than on one machine.

1. Yamazaki, Higgins, Boman and Szyld, Two-stage block orthogonalization to improve performance of s-step GMRES, 2024.
2. Yamazaki, Anzt, Tomov, Hoemmen and Dongarra, Improving the performance of CA-GMRES on multicores with multiple GPUs, 2014.
3. Ernstbrunner and Gansterer, Adaptive s-step GMRES with randomized and truncated low-synchronization orthogonalization, 2025.`,
  },
  memory: { title: "Memory" },
  read: {
    title: "Reading files",
    text: `One thread reads from the page cache. Our sparse result is CSR, and SciPy's is left as triplets. The error
is that of a checksum over values and places.`,
  },
  ranks: {
    title: "MPI ranks",
    text: `Each rank has one thread. Ranks that are some time apart run in two network namespaces of one machine,
joined by a link that delays each packet by that time.`,
  },
  latency: {
    title: "Time against latency, and the cost model",
    text: `On p ranks the model is flops/rate + latency·(collectives·⌈log₂ p⌉ + exchanges) + bytes/bandwidth. Traffic
is counted, and latency and bandwidth are measured on each link. Each method's rate is fitted on the fastest link,
so only the other rows test the model.`,
  },
  projection: {
    title: "Projection to 10,000 ranks",
    text: `**These times are calculated, not measured.** They come from the model above, with as many rows on each
rank and as many iterations as there. The model knows nothing of noise, congestion or imbalance.`,
  },
} as const satisfies Record<string, Section>;

export type TableId = keyof typeof TABLES;

export const SECTIONS: readonly (readonly [string, Section])[] = Object.entries(TABLES);
