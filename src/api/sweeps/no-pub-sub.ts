// type-graphql refuses to build a subscription without a `pubSub`, even one that has its own `subscribe` and never
// uses it. This sets the default of that option, which the package does not export.
const { BuildContext } = (await import(
  new URL("schema/build-context.js", import.meta.resolve("type-graphql")).href
)) as {
  BuildContext: { pubSub?: object };
};
BuildContext.pubSub = {};

export {};
