// Preloaded. The library does without a worker that cannot start, so its results would not show one.
const GRACE_MILLISECONDS = 500;

process.on("worker", (worker) => {
  worker.ref();
  worker.on("error", (error) => console.log(`a worker failed: ${error}`));
  worker.on("online", () => {
    setTimeout(() => {
      if (worker.threadId > 0) console.log("a worker is serving");
      worker.unref();
    }, GRACE_MILLISECONDS);
  });
});
