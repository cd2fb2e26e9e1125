// Part of the library's types, so it imports nothing whose own types a user would have to install.
export type JoinKind = 'ends' | 'branch' | 'crossing' | 'overpass' | 'extraNode';

/** Something that was decided where lines meet. */
export interface Join {
  kind: JoinKind;
  node?: string;
  x: number;
  y: number;
  message: string;
}
