// Finds the system's MPI library.
import { InputError } from "@orthoblock/core";
import type { LibraryHandle } from "koffi";
import { ffi } from "./ffi.js";
import { type Family, launchOf } from "./launcher.js";

/** Homebrew's folders on Apple Silicon and on Intel, which the loader does not search by itself. */
function onMac(file: string): string[] {
  return [file, `/opt/homebrew/lib/${file}`, `/usr/local/lib/${file}`];
}

function filesOf(family: Family, platform: string): string[] {
  const isMac = platform === "darwin";
  if (family === "Open MPI") return isMac ? onMac("libmpi.40.dylib") : ["libmpi.so.40"];
  return isMac ? onMac("libmpi.12.dylib") : ["libmpich.so.12", "libmpi.so.12"];
}

/** A library works only with its own launcher. */
export function candidates({ env, platform }: Pick<NodeJS.Process, "env" | "platform">): string[] {
  if (env.ORTHOBLOCK_MPI_LIBRARY) return [env.ORTHOBLOCK_MPI_LIBRARY];
  return launchOf(env).families.flatMap((family) => filesOf(family, platform));
}

/** Whether the loader says no more than that the file is not there. It names a missing dependency. */
function isAbsent(message: string): boolean {
  const reasons = message.match(/(?<=' \()[^)]*/g); // macOS lists each path that it tried.
  return reasons
    ? reasons.every((reason) => reason.startsWith("no such file"))
    : message.includes("library: cannot open shared object file: No such file");
}

export function openLibrary(): { file: string; handle: LibraryHandle } {
  const [files, koffi] = [candidates(process), ffi()];
  // As it loads, UCX would rewrite the code of mmap and munmap, while V8's threads may be running it.
  process.env.UCX_MEM_EVENTS ??= "no";
  let cause: string | undefined;
  for (const file of files) {
    try {
      // Open MPI's plug-ins look for its symbols globally.
      return { file, handle: koffi.load(file, { global: true }) };
    } catch (error) {
      const { message } = error as Error;
      if (!isAbsent(message)) cause ??= `${file} could not be loaded (${message})`;
    }
  }
  throw new InputError(
    `${cause ?? `no MPI library was found (tried ${files.join(", ")})`}; install Open MPI or MPICH, ` +
      'as with "apt install openmpi-bin", or set ORTHOBLOCK_MPI_LIBRARY to the path of its libmpi',
  );
}
