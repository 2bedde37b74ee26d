// Who may talk to the HTTP server. A web page can make a browser send requests to any local port, under a name that
// its author controls, so Host and Origin are checked even on loopback.
import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { BlockList, isIP } from "node:net";
import { Refusal } from "../workspace/refusal.ts";

export interface AccessOptions {
  /** The address to listen on. */
  host: string;
  /** More names under which clients reach the server. */
  trustedHosts: string[];
  token?: string;
}

export interface Rejection {
  status: number;
  message: string;
  headers?: Record<string, string>;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

const isLoopback = (host: string) => host === "localhost" || LOOPBACK.check(host, isIP(host) === 6 ? "ipv6" : "ipv4");
const digest = (text: string) => createHash("sha256").update(text).digest();

/** Of `name`, `name:port` or `[address]:port`. Empty for anything else, such as a name with a user in front. */
function nameOf(authority = ""): string {
  const [, address, name] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(authority.toLowerCase()) ?? [];
  return address ?? name ?? "";
}

/** Gives the check for each request. Throws a `Refusal` if the options would leave the server open. */
export function accessCheck({ host, trustedHosts, token }: AccessOptions) {
  const isLocal = isLoopback(host);
  if (!isLocal && !token) {
    throw new Refusal(
      `${JSON.stringify(host)} is not a loopback address, so other machines could read and change the project. ` +
        "Set MORTISE_TOKEN to a long random secret, which clients then send as `Authorization: Bearer SECRET`.",
    );
  }
  const names = new Set([host, ...trustedHosts].map(nameOf).filter((name) => name !== ""));
  const isOurs = (name: string) => isLoopback(name) || names.has(name);

  return (headers: IncomingHttpHeaders): Rejection | undefined => {
    const asked = nameOf(headers.host);
    // Only a name can be rebound to this machine, so behind a token any of its addresses will do.
    if (!isOurs(asked) && (isLocal || !isIP(asked))) {
      return { status: 403, message: "This Host is not allowed. The server's owner can add it with --trust-host." };
    }
    if (headers.origin !== undefined && !isOurs(nameOf(/^https?:\/\/(.*)$/.exec(headers.origin)?.[1]))) {
      return { status: 403, message: "This Origin is not allowed. The server's owner can add it with --trust-host." };
    }
    const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? "")?.[1] ?? "";
    // Digests have one length, so neither the token's length nor a shared prefix shows in the time taken.
    if (token && !timingSafeEqual(digest(given), digest(token))) {
      const message = "Send `Authorization: Bearer SECRET`, with the server's MORTISE_TOKEN.";
      return { status: 401, message, headers: { "WWW-Authenticate": 'Bearer realm="mortise"' } };
    }
    return undefined;
  };
}
