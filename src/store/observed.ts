/**
 * The same client, with each query outside a transaction passed through `observe`. Prisma's own `$extends` would add
 * a twentieth to the time of a small request.
 */
export function observed<Client extends object>(client: Client, observe: (query: Promise<unknown>) => unknown): Client {
  return new Proxy(client, {
    get(owner, name) {
      const member: unknown = Reflect.get(owner, name);
      if (typeof member === "object" && member !== null) return observed(member, observe);
      if (typeof member !== "function") return member;
      const call = (...args: unknown[]) => member.apply(owner, args) as Promise<unknown>;
      return name === "$transaction" ? call : (...args: unknown[]) => observe(call(...args));
    },
  });
}
