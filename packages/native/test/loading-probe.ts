// Prints what auto chooses and what `native` does, in this thread or in several workers at once.
import { once } from "node:events";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { qr } from "orthoblock";

function report() {
  const data = Float64Array.from({ length: 400_000 }, (_, k) => Math.sin(k * k));
  const X = { rows: 50_000, cols: 8, data };
  const { backend, R } = qr(X, { threads: 2 });
  try {
    return { backend, R: [...R.data], native: qr([[1]], { backend: "native" }).backend };
  } catch (error) {
    return { backend, R: [...R.data], native: `${error.name}: ${error.message}` };
  }
}

async function main([file, workers]: string[]) {
  const others = Array.from({ length: Number(workers) }, async () => {
    const worker = new Worker(file);
    const [[message]] = await Promise.all([once(worker, "message"), once(worker, "exit")]);
    return message;
  });
  console.log(JSON.stringify([report(), ...(await Promise.all(others)), report()]));
}

if (isMainThread) main(process.argv.slice(1));
else parentPort.postMessage(report());
