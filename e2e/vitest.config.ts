import { defineConfig } from "vitest/config";

// These install packages and start other programs, so `npm test` leaves them out.
export default defineConfig({
  test: { include: ["e2e/*.test.ts"], testTimeout: 900_000, hookTimeout: 900_000 },
});
