declare module "strongly-connected-components" {
  /** Each component comes after all those that it has an edge to. */
  export default function components(adjacency: number[][]): { components: number[][] };
}
