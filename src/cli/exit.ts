// How the command ends.

export const EXIT = {
  fine: 0,
  /** The program has errors, or failed. */
  failed: 1,
  /** Bad usage or unreadable input: nothing was found out about the program. */
  unserved: 2,
  /** What a shell reports for a process ended by SIGPIPE. */
  brokenPipe: 141,
};

/** Waits for the output to be written, which `process.exit` alone would cut short in a pipe. */
export async function exit(code: number): Promise<never> {
  process.exitCode = code;
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
  process.exit();
}

/** A reader that has seen enough, like `head`, is no error. Any other failure to write the report is one. */
export function endWhenOutputFails(): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") process.exit(process.exitCode ?? EXIT.brokenPipe);
    process.stderr.write(`error: can't write the output (${error.message})\n`);
    process.exit(EXIT.unserved);
  });
}
