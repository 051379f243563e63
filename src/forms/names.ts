type Leaf = string | number | bigint | boolean | Date | Blob;
type List<Item> = readonly Item[] | ReadonlySet<Item>;
type Below<Key extends string, Rest> = Rest extends string ? `${Key}.${Rest}` : never;

/** Depth is counted in a tuple's length, so that a recursive schema ends. */
type Paths<T, Wanted, Depth extends 0[] = []> = Depth["length"] extends 8
  ? never
  : T extends Leaf
    ? never
    : T extends List<infer Item>
      ? Step<`${number}`, Item, Wanted, Depth>
      : T extends object
        ? { [Key in keyof T & string]: Step<Key, T[Key], Wanted, Depth> }[keyof T & string]
        : never;

type Step<Key extends string, T, Wanted, Depth extends 0[]> =
  (NonNullable<T> extends Wanted ? Key : never) | Below<Key, Paths<NonNullable<T>, Wanted, [...Depth, 0]>>;

/** Every field name of the data: `"title"`, `"address.city"`, `"items.0.text"`. */
export type FieldName<T> = unknown extends T ? string : Paths<T, unknown>;

export type ListName<T> = unknown extends T ? string : Paths<T, List<unknown>>;

type Child<T, Key> = T extends List<infer Item> ? Item : Key extends keyof T ? T[Key] : never;

type At<T, Name> = Name extends `${infer Key}.${infer Rest}` ? At<Child<T, Key>, Rest> : Child<T, Name>;

export type ItemOf<T, Name> = unknown extends T ? unknown : NonNullable<Child<NonNullable<At<T, Name>>, 0>>;

/** What a form starts with. A database row fits: fields may be missing or null. */
export type Initial<T> = unknown extends T
  ? unknown
  : T extends Leaf
    ? Leaf
    : T extends List<infer Item>
      ? List<Initial<Item> | null>
      : { [Key in keyof T]?: Initial<T[Key]> | null };
