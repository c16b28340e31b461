// Loads each subpath named in the arguments both ways, and prints what it exports and shares.
const { writeFileSync } = require("node:fs");

async function examine(load) {
  const names = {};
  for (const subpath of process.argv.slice(2))
    names[subpath] = Object.keys(await load(`orthoblock/${subpath}`)).sort();

  const [main, core, io, files, muscles, skeletons] = await Promise.all(
    ["", "/core", "/io", "/io/node", "/muscles", "/skeletons"].map((x) => load(`orthoblock${x}`)),
  );
  writeFileSync("cut.mtx", "%%MatrixMarket matrix array real general\n2 2\n1\n");
  const error = await files.readMatrix("cut.mtx").catch((error) => error);
  const { R, backend } = main.qr([[3], [4]], { skeleton: skeletons.bcgs, muscle: muscles.cholQr });
  const shared = {
    classes: main.InputError === core.InputError,
    errors: error instanceof io.FormatError && error instanceof main.InputError,
    methods: Object.values(main.methods).flat().includes(muscles.cholQr),
  };
  return { names, shared, norm: R.data[0], backend };
}

(async () =>
  console.log(JSON.stringify([await examine((name) => import(name)), await examine(require)])))();
