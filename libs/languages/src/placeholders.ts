// Reads a text's placeholders from its type, so that the compiler rejects a missing value.

/** The values of `Hello, {name}` are `{ name }`. A text with no placeholder takes none. */
export type ValuesFor<Text extends string, Part = never> = [NamesIn<Text> | TagsIn<Text>] extends [
  never,
]
  ? []
  : [
      values: Record<NamesIn<Text>, string | number | Part> &
        Record<TagsIn<Text>, (words: (string | Part)[]) => Part>,
    ];

type NamesIn<Text> = Text extends `${string}{${infer Rest}`
  ? Name<Before<Before<Rest, '}'>, ','>> | NamesIn<Rest>
  : never;

/** Braces also hold the forms of a plural, which are told apart by a space or a `#`. */
type Name<Text> = Text extends `${string}${' ' | '#' | '{'}${string}` ? never : Text & string;

type Before<Text, Mark extends string> = Text extends `${infer Head}${Mark}${string}` ? Head : Text;

type TagsIn<Text> = Text extends `${string}</${infer Tag}>${infer Rest}`
  ? Tag | TagsIn<Rest>
  : never;
