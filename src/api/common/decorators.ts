// type-graphql's decorators, with the description as a required argument.
import "reflect-metadata";
import { Arg, Field, registerEnumType } from "type-graphql";

type TypeFunction = NonNullable<Parameters<typeof Arg>[1]> & (() => unknown);
type FieldDecorator = PropertyDecorator & MethodDecorator;

/** A field that is never null. An input field may have a default. */
export const Has = (type: TypeFunction, description: string, defaultValue?: unknown): FieldDecorator =>
  Field(type, { description, defaultValue });

/** A field that may be null or left out. */
export const MayHave = (type: TypeFunction, description: string): FieldDecorator =>
  Field(type, { description, nullable: true });

/** An argument that is never null, with or without a default. */
export const Takes = (name: string, type: TypeFunction, description: string, defaultValue?: unknown) =>
  Arg(name, type, { description, defaultValue });

/** An argument that may be left out. */
export const MayTake = (name: string, type: TypeFunction, description: string) =>
  Arg(name, type, { description, nullable: true });

/** A GraphQL enum whose values reach resolvers as their own names. `values` gives each one's description. */
export function enumOf<Value extends string>(name: string, description: string, values: Record<Value, string>) {
  const entries = Object.entries<string>(values);
  const members = Object.fromEntries(entries.map(([value]) => [value, value]));
  const valuesConfig = Object.fromEntries(entries.map(([value, text]) => [value, { description: text }]));
  registerEnumType(members, { name, description, valuesConfig });
  return members as { [Name in Value]: Name };
}
